package dev.kinetic.core.problem;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.population.Distribution;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.Population;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** A finished simulation of a problem: what it saw, and each agent's first and last row. */
final class Trial {
  final List<Observation> steps;
  private final int width;
  private final double[] first;
  private final double[] last;

  /** Runs agents whose every column starts uniform on a range. */
  Trial(Problem problem, Controller law, TimeGrid time, int agents, Interval start, long seed) {
    width = problem.shape().rowWidth();
    Population population =
        new DrawnPopulation(
            problem.shape(), agents, seed, Distribution.uniform(Collections.nCopies(width, start)));
    first = new double[agents * width];
    last = new double[agents * width];
    SimulationPlan plan =
        new SimulationPlan(problem, law, time, Rounds.auto(agents), Sampling.NONE, seed);
    try (InMemorySimulation simulation = new InMemorySimulation(plan, population, 2)) {
      simulation.read(0, agents, first);
      steps = simulation.run();
      simulation.read(0, agents, last);
    }
  }

  double[] before(int column) {
    return column(first, column);
  }

  double[] after(int column) {
    return column(last, column);
  }

  /** An observable at every step. */
  double[] observed(int index) {
    return steps.stream().mapToDouble(step -> step.readings().observables().get(index)).toArray();
  }

  private double[] column(double[] rows, int column) {
    return IntStream.range(0, rows.length / width)
        .mapToDouble(agent -> rows[agent * width + column])
        .toArray();
  }
}
