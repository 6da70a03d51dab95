package dev.kinetic.core.sample;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Islands;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import java.io.Serializable;
import java.util.Arrays;

/** Simulations of a few agents of a sample. One key gives all controllers the same agents. */
public record SmallSimulations(
    Problem problem, TimeGrid time, AgentSample sample, boolean allPartners)
    implements Serializable {
  /** The agents that a comparison can afford. For a dense model {@code exact} is slow. */
  private static final int AGENTS = 4096;

  private static final int AGENTS_IF_DENSE = 256;
  private static final int AGENTS_IF_ALL_MEET = 512;
  private static final int REPEATS = 32;

  /** The cost of a few thousand agents, which is infinite if their simulation fails. */
  public double cost(Controller controller, long key) {
    return cost(controller, affordable(), key);
  }

  /**
   * The standard deviation of a simulation's cost times the root of its count of agents, from
   * independent simulations. It holds the chance of the start, the pairing and the noise.
   */
  public double costSpread(Controller controller, long key) {
    // A simulation that is too small for a rare group would not show how much its count matters.
    int withEveryGroup = (int) Math.min(affordable(), 1 / sample.rarestShare());
    int agents = Math.max(affordable() / REPEATS, withEveryGroup);
    double[] costs = new double[REPEATS];
    Arrays.setAll(costs, repeat -> cost(controller, agents, Keys.child(key, repeat)));
    double mean = Arrays.stream(costs).average().orElseThrow();
    double squares = Arrays.stream(costs).map(cost -> (cost - mean) * (cost - mean)).sum();
    return Math.sqrt(agents * squares / (REPEATS - 1));
  }

  private int affordable() {
    boolean allMeet =
        allPartners || problem.observedTerms().ranges().contains(Double.POSITIVE_INFINITY);
    if (!(problem.model() instanceof IsotropicModel)) {
      return allMeet ? AGENTS_IF_DENSE / 4 : AGENTS_IF_DENSE;
    }
    return allMeet ? AGENTS_IF_ALL_MEET : AGENTS;
  }

  private double cost(Controller controller, int agents, long key) {
    Rounds rounds = Rounds.auto(agents).on(new Islands(Islands.AUTO, allPartners));
    SimulationPlan plan = new SimulationPlan(problem, controller, time, rounds, Sampling.NONE, key);
    try (InMemorySimulation simulation =
        new InMemorySimulation(plan, sample.draw(agents, key), 1)) {
      double cost = 0;
      for (Observation seen : simulation.run()) {
        cost += seen.costIn(time);
      }
      return Double.isNaN(cost) ? Double.POSITIVE_INFINITY : cost;
    } catch (InputException failed) {
      return Double.POSITIVE_INFINITY;
    }
  }
}
