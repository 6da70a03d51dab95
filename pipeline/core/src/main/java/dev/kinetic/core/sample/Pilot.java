package dev.kinetic.core.sample;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Islands;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;

/** Trial runs of a few agents, which show roughly where a simulation will go and what it costs. */
public record Pilot(Problem problem, Controller controller, TimeGrid time, boolean allPartners) {
  /** The agents that a comparison can afford. For a dense model {@code exact} is slow. */
  private static final int AGENTS = 4096;

  private static final int AGENTS_IF_DENSE = 256;
  private static final int AGENTS_IF_ALL_MEET = 512;
  private static final int REPEATS = 32;

  /** Sees the agents at a step, row by row. The next call overwrites them. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int step, double[] rows);
  }

  /**
   * Visits the first step, the last, and some between. Returns whether it got to the end: a failure
   * is left to the simulation itself, which names the agent and the step.
   */
  public boolean run(Population start, int period, Visitor visitor) {
    double[] rows = new double[start.size() * problem.shape().rowWidth()];
    try (InMemorySimulation simulation = simulate(start, 0)) {
      while (true) {
        simulation.read(0, start.size(), rows);
        visitor.visit(simulation.step(), rows);
        if (simulation.step() == time.steps()) {
          return true;
        }
        simulation.runUntil(Math.min(time.steps(), simulation.step() + period));
      }
    } catch (InputException failed) {
      return false;
    }
  }

  /**
   * The cost of a few thousand agents, which is infinite if their simulation fails. One key gives
   * all controllers the same agents.
   */
  public double cost(AgentSample sample, long key) {
    return cost(sample, affordable(), key);
  }

  /**
   * The standard deviation of a simulation's cost times the root of its count of agents, from
   * independent simulations. It holds the chance of the start, the pairing and the noise.
   */
  public double costSpread(AgentSample sample, long key) {
    // A simulation that is too small for a rare group would not show how much its count matters.
    int withEveryGroup = (int) Math.min(affordable(), 1 / sample.rarestShare());
    int agents = Math.max(affordable() / REPEATS, withEveryGroup);
    double[] costs = new double[REPEATS];
    Arrays.setAll(costs, repeat -> cost(sample, agents, Keys.child(key, repeat)));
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

  private double cost(AgentSample sample, int agents, long key) {
    try (InMemorySimulation simulation = simulate(sample.draw(agents, key), key)) {
      double cost = simulation.runForCost();
      return Double.isNaN(cost) ? Double.POSITIVE_INFINITY : cost;
    } catch (InputException failed) {
      return Double.POSITIVE_INFINITY;
    }
  }

  private InMemorySimulation simulate(Population start, long seed) {
    Rounds rounds = Rounds.auto(start.size()).on(new Islands(Islands.AUTO, allPartners));
    return new InMemorySimulation(
        new SimulationPlan(problem, controller, time, rounds, Sampling.NONE, seed), start, 1);
  }
}
