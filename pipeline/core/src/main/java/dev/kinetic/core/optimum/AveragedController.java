package dev.kinetic.core.optimum;

import dev.kinetic.core.adjoint.Steering;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.WeightedCloud;
import dev.kinetic.core.step.Ring;
import dev.kinetic.core.step.WholeGroup;

/**
 * A pair's controller as a cloud's steering: each agent's control, averaged over a few partners.
 */
final class AveragedController implements Steering {
  /** It only gives the optimum a start, and a dense model's exact control is slow. */
  private static final int MOST_PARTNERS = 8;

  private final TimeGrid grid;
  private final PairStepper stepper;
  private final Ring meetings;
  private final WholeGroup group;
  private final int agents;
  private final int partners;

  AveragedController(Problem problem, Controller controller, TimeGrid grid, WeightedCloud cloud) {
    this.grid = grid;
    agents = cloud.size();
    stepper = new PairStepper(problem, controller);
    PopulationTerms needed = problem.populationTerms().and(controller.populationTerms());
    group = new WholeGroup(problem, needed, agents);
    group.weigh(cloud.weights());
    meetings = new Ring(group);
    partners = controller.newKernel().seesPartner() ? Math.min(MOST_PARTNERS, agents - 1) : 1;
  }

  @Override
  public void control(int step, double time, double[][] rows, double[][] u) {
    group.findTerms(rows, time);
    meetings.plan(1 + (int) ((long) step * partners % (agents - partners)), partners);
    meetings.begin(0, agents, time, grid.strength(step));
    meetings.average(stepper::controlsOfFirst, u);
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
