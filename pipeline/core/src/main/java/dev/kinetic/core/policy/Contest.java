package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.IsotropicModel;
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
  private static final int AGENTS = 4096;

  /** The exact controller of a model in matrices is about a hundred times as slow. */
  private static final int AGENTS_IF_DENSE = 256;

  public static Contest on(CloudPlan plan, long key) {
    int agents = plan.problem().model() instanceof IsotropicModel ? AGENTS : AGENTS_IF_DENSE;
    return new Contest(plan.problem(), plan.time(), AgentPool.of(plan.pool(), agents, key), key);
  }

  /** The population's cost, which is infinite if the simulation fails. */
  public double cost(Supplier<Controller> controller) {
    try (InMemorySimulation simulation =
        new InMemorySimulation(plan(controller.get()), agents, 1)) {
      double cost = 0;
      for (Observation seen : simulation.run()) {
        cost +=
            seen.step() < time.steps()
                ? time.dt(seen.step()) * seen.runningCost()
                : seen.readings().terminalCost();
      }
      return cost;
    } catch (InputException failed) {
      return Double.POSITIVE_INFINITY;
    }
  }

  private SimulationPlan plan(Controller controller) {
    return new SimulationPlan(
        problem, controller, time, Rounds.auto(agents.size()), Sampling.NONE, seed);
  }
}
