package dev.kinetic.spark.robustness;

import dev.kinetic.core.InputException;
import dev.kinetic.core.pairing.DivergenceException;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.networks.StoredControllers.Deployment;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * The work of one task: every controller's simulation at one draw. All of them, at all draws, meet
 * the same random numbers, so that chance does not blur what a parameter or a controller does.
 */
record Trial(Problem nominal, Starts starts, List<Entrant> controllers, TimeGrid time, long seed)
    implements Serializable {

  /** A controller, and the pairing that a simulation under it has. */
  record Entrant(Deployment controller, Rounds rounds) implements Serializable {}

  /**
   * How one simulation ended.
   *
   * @param cost infinite if it diverged
   * @param failure why it did, or else empty
   */
  record Outcome(double cost, String failure) implements Serializable {
    static Outcome diverged(String failure) {
      return new Outcome(Double.POSITIVE_INFINITY, failure);
    }

    boolean hasDiverged() {
      return !failure.isEmpty();
    }
  }

  /** An outcome for each controller. */
  List<Outcome> at(Map<String, Double> values) {
    return controllers.stream().map(controller -> attempt(controller, values)).toList();
  }

  private Outcome attempt(Entrant entrant, Map<String, Double> values) {
    try {
      double cost = cost(entrant, values);
      return Double.isFinite(cost)
          ? new Outcome(cost, "")
          : Outcome.diverged("the cost overflowed");
    } catch (DivergenceException overflow) {
      return Outcome.diverged("a state overflowed at step " + overflow.step());
    } catch (InputException undefined) {
      return Outcome.diverged(String.valueOf(undefined.getMessage()));
    }
  }

  private double cost(Entrant entrant, Map<String, Double> values) {
    Problem problem = nominal.with(values);
    SimulationPlan plan =
        new SimulationPlan(
            problem, entrant.controller.in(problem), time, entrant.rounds, Sampling.NONE, seed);
    try (InMemorySimulation simulation = new InMemorySimulation(plan, starts.at(values), 1)) {
      return simulation.runForCost();
    }
  }
}
