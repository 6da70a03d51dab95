package dev.kinetic.core.pairing;

import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.population.Distribution;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.Population;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Small simulations for the tests of this package. */
final class Runs {
  private Runs() {}

  /** What a simulation saw, and its agents at the end. */
  static final class Outcome {
    final List<Observation> steps;
    final double[] rows;

    Outcome(List<Observation> steps, double[] rows) {
      this.steps = steps;
      this.rows = rows;
    }

    Observation last() {
      return steps.get(steps.size() - 1);
    }

    double cost(double dt) {
      return dt
          * steps.stream().limit(steps.size() - 1).mapToDouble(Observation::runningCost).sum();
    }
  }

  static Model sznajd() {
    return Models.sznajd(1, new Cost(List.of(0.0), 0.05));
  }

  static Model cuckerSmale(int dimension) {
    return Models.cuckerSmale(dimension, Cost.consensus(0.005));
  }

  static Population uniform(Shape shape, int agents, double lower, double upper, long seed) {
    List<Interval> box = Collections.nCopies(shape.width(), new Interval(lower, upper));
    return new DrawnPopulation(shape, agents, seed, Distribution.uniform(box));
  }

  static Population of(Shape shape, double[][] given) {
    double[] flat = Arrays.stream(given).flatMapToDouble(Arrays::stream).toArray();
    return new Population() {
      @Override
      public Shape shape() {
        return shape;
      }

      @Override
      public int size() {
        return given.length;
      }

      @Override
      public void read(int first, int count, double[] rows) {
        System.arraycopy(flat, first * shape.rowWidth(), rows, 0, count * shape.rowWidth());
      }
    };
  }

  static SimulationPlan exact(Model model, TimeGrid time, Rounds rounds, long seed) {
    return new SimulationPlan(model, Controllers.exact(model), time, rounds, Sampling.NONE, seed);
  }

  static SimulationPlan free(Model model, TimeGrid time, Rounds rounds, long seed) {
    return new SimulationPlan(model, Controllers.none(), time, rounds, Sampling.NONE, seed);
  }

  static Outcome run(SimulationPlan plan, Population start) {
    try (InMemorySimulation simulation = new InMemorySimulation(plan, start, 2)) {
      List<Observation> steps = simulation.run();
      return new Outcome(steps, rows(simulation, start));
    }
  }

  static double[] rows(InMemorySimulation simulation, Population like) {
    double[] rows = new double[like.size() * like.shape().rowWidth()];
    simulation.read(0, like.size(), rows);
    return rows;
  }

  static double[] rows(Population population) {
    double[] rows = new double[population.size() * population.shape().width()];
    population.read(0, population.size(), rows);
    return rows;
  }
}
