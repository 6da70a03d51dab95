package dev.kinetic.core.optimum;

import dev.kinetic.core.adjoint.CloudMeetings;
import dev.kinetic.core.adjoint.CloudTerms;
import dev.kinetic.core.adjoint.Steering;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.WeightedCloud;

/**
 * A pair's controller as a cloud's steering: each agent's control, averaged over a few partners.
 */
final class AveragedController implements Steering {
  /** It only gives the optimum a start, and a dense model's exact control is slow. */
  private static final int MOST_PARTNERS = 8;

  private final TimeGrid grid;
  private final PairStepper stepper;
  private final CloudMeetings meetings;
  private final CloudTerms terms;
  private final int agents;
  private final int partners;

  AveragedController(Problem problem, Controller controller, TimeGrid grid, WeightedCloud cloud) {
    this.grid = grid;
    agents = cloud.size();
    stepper = new PairStepper(problem, controller);
    PopulationTerms needed = problem.populationTerms().and(controller.populationTerms());
    terms = new CloudTerms(problem, needed, agents);
    terms.weigh(cloud.weights());
    meetings = new CloudMeetings(problem, needed, agents);
    partners = controller.newKernel().seesPartner() ? Math.min(MOST_PARTNERS, agents - 1) : 1;
  }

  @Override
  public void control(int step, double time, double[][] rows, double[][] u) {
    Accumulate.clear(u, agents);
    meetings.plan(1 + (int) ((long) step * partners % (agents - partners)), partners);
    meetings.begin(terms.find(rows, time), time, grid.strength(step));
    for (int batch = 0; meetings.has(batch); batch++) {
      PairBatch pairs = meetings.load(batch);
      stepper.control(pairs);
      for (int axis = 0; axis < u.length; axis++) {
        meetings.collect(pairs.controlA[axis], u[axis]);
      }
    }
  }

  @Override
  public void pullBack(
      int step,
      double time,
      double[][] rows,
      double[][] u,
      double[][] byControl,
      double[][] byState) {
    throw new UnsupportedOperationException("a controller gives no derivatives");
  }
}
