package dev.kinetic.spark.meanfield;

import dev.kinetic.core.meanfield.Grid;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.population.Distribution;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.Population;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleConsumer;

/** Where the density starts: the very law that agents are drawn from, or else the agents given. */
final class InitialLaw {
  private static final double TAIL = 1e-7;
  private static final int AGENTS_PER_READ = 1 << 20;

  private final Population population;

  InitialLaw(Population population) {
    this.population = population;
  }

  /** A range that holds the law, but for tails that would only waste the grid's cells. */
  Interval extent() {
    if (population instanceof DrawnPopulation drawn) {
      Interval support = drawn.law().support();
      Interval bulk = new Interval(quantile(drawn.law(), TAIL), quantile(drawn.law(), 1 - TAIL));
      return bulk.length() < 0.7 * support.length() ? bulk : support;
    }
    DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
    forEachAgent(seen);
    return new Interval(seen.getMin(), seen.getMax());
  }

  double[] masses(Grid grid) {
    if (population instanceof DrawnPopulation drawn) {
      return grid.masses(drawn.law()::cumulative);
    }
    double[] masses = new double[grid.nodes()];
    forEachAgent(x -> grid.deposit(masses, x, 1));
    for (int node = 0; node < masses.length; node++) {
      masses[node] /= population.size();
    }
    return masses;
  }

  private void forEachAgent(DoubleConsumer action) {
    double[] states = new double[Math.min(AGENTS_PER_READ, population.size())];
    for (long first = 0; first < population.size(); first += states.length) {
      int count = (int) Math.min(states.length, population.size() - first);
      population.read((int) first, count, states);
      for (int i = 0; i < count; i++) {
        action.accept(states[i]);
      }
    }
  }

  private static double quantile(Distribution law, double share) {
    double lower = law.support().lower();
    double upper = law.support().upper();
    for (int halving = 0; halving < 40; halving++) {
      double middle = (lower + upper) / 2;
      if (law.cumulative(middle) < share) {
        lower = middle;
      } else {
        upper = middle;
      }
    }
    return upper;
  }
}
