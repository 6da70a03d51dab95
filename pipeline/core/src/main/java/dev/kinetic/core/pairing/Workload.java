package dev.kinetic.core.pairing;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Whom the agents of a simulation must look at in a step. Internal to Kinetic.
 *
 * @param rounds as the plan has them
 * @param terms of the problem, its observables and the controller
 */
public record Workload(
    Problem problem,
    TimeGrid time,
    Rounds rounds,
    PopulationTerms terms,
    boolean controllerSeesPartner) {

  static Workload of(SimulationPlan plan) {
    boolean seesPartner = plan.controller().newKernel().seesPartner();
    return new Workload(plan.problem(), plan.time(), plan.rounds(), plan.terms(), seesPartner);
  }

  /** Whether chance has a say in whom an agent meets, or in whether it does. */
  public boolean pairsAtRandom() {
    return !rounds.islands().allPartners() && (time.epsilon() > 0 || partnerPasses() > 0);
  }

  /** The same for the motion alone, which a cost or an observable does not change. */
  public boolean movesAtRandom() {
    return pairsAtRandom()
        && (time.epsilon() > 0
            || controllerSeesPartner
            || problem.motionSeesPartner()
            || problem.actuation().seesPartner());
  }

  /** How often in a step each agent looks at all others of its island. */
  public int passesOverAllPairs() {
    long ofTerms =
        terms.passes().stream().filter(pass -> !pass.isMean() && !pass.hasRange()).count();
    return (int) ofTerms + (rounds.islands().allPartners() ? partnerPasses() : 0);
  }

  /**
   * About how many others an agent looks at in a step, beyond a random partner.
   *
   * @param sample rows of different agents, which show how many lie within a range
   */
  public double othersPerAgent(Supplier<List<double[]>> sample) {
    List<PopulationTerms.Pass> ranged =
        terms.passes().stream().filter(PopulationTerms.Pass::hasRange).toList();
    double range = ranged.stream().mapToDouble(PopulationTerms.Pass::range).max().orElse(0);
    double near = ranged.isEmpty() ? 0 : ranged.size() * shareWithin(range, sample.get());
    return (passesOverAllPairs() + near) * (rounds.islandSize() - 1);
  }

  /**
   * Cells divide three axes at most. So in more, it is the share of the pairs that are near on the
   * three best, which must all be looked at.
   */
  private double shareWithin(double range, List<double[]> rows) {
    int dimension = problem.shape().dimension();
    double[] periods = problem.domain().periods(dimension);
    double near = 0;
    double[] nearOnAxis = new double[dimension];
    for (int i = 0; i < rows.size(); i++) {
      for (double[] other : rows.subList(0, i)) {
        double squared = 0;
        for (int axis = 0; axis < dimension; axis++) {
          double gap = Math.abs(rows.get(i)[axis] - other[axis]);
          gap = Math.min(gap, Math.abs(periods[axis] - gap));
          squared += gap * gap;
          nearOnAxis[axis] += gap < range ? 1 : 0;
        }
        near += squared < range * range ? 1 : 0;
      }
    }
    double pairs = rows.size() * (rows.size() - 1.0) / 2;
    Arrays.sort(nearOnAxis);
    return dimension <= 3
        ? near / pairs
        : Math.max(near, nearOnAxis[0] * (nearOnAxis[1] / pairs) * (nearOnAxis[2] / pairs)) / pairs;
  }

  /** One each for the control, the actuation and the rates, if they see the partner. */
  private int partnerPasses() {
    boolean rates =
        problem.motionSeesPartner()
            || Stream.of(
                    problem.objective().running(),
                    problem.objective().terminal(),
                    problem.observableFormulas().terms())
                .anyMatch(AgentFormulas::seesPartner);
    return (controllerSeesPartner ? 1 : 0)
        + (problem.actuation().seesPartner() ? 1 : 0)
        + (rates ? 1 : 0);
  }
}
