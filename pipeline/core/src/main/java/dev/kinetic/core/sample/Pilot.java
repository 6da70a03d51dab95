package dev.kinetic.core.sample;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Islands;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;

/** A trial run of a few agents, which shows roughly where a simulation will go. */
public record Pilot(Problem problem, Controller controller, TimeGrid time, boolean allPartners) {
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
    Rounds rounds = Rounds.auto(start.size()).on(new Islands(Islands.AUTO, allPartners));
    SimulationPlan plan = new SimulationPlan(problem, controller, time, rounds, Sampling.NONE, 0);
    try (InMemorySimulation simulation = new InMemorySimulation(plan, start, 1)) {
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
}
