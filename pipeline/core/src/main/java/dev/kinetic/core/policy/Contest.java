package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import java.util.function.Supplier;

/**
 * Simulates one sample of the population under several controllers, with the same pairs and noise.
 */
public record Contest(Problem problem, TimeGrid time, Population agents, long seed) {
  /** The population's cost, which is infinite if the simulation fails. */
  public double cost(Supplier<Controller> controller) {
    try (InMemorySimulation simulation =
        new InMemorySimulation(plan(controller.get()), agents, 1)) {
      double cost = 0;
      for (Observation seen : simulation.run()) {
        cost += seen.costIn(time);
      }
      return Double.isNaN(cost) ? Double.POSITIVE_INFINITY : cost;
    } catch (InputException failed) {
      return Double.POSITIVE_INFINITY;
    }
  }

  private SimulationPlan plan(Controller controller) {
    return new SimulationPlan(
        problem, controller, time, Rounds.auto(agents.size()), Sampling.NONE, seed);
  }
}
