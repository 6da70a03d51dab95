package dev.kinetic.spark.meanfield;

import dev.kinetic.core.InputException;
import dev.kinetic.core.meanfield.Grid;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.population.Distribution;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Domain;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;

/** Where the density starts: the very law that agents are drawn from, or else the agents given. */
final class InitialLaw {
  private static final double TAIL = 1e-7;
  private static final int AGENTS_PER_READ = 1 << 20;

  private static final int MOST_TURNS = 1000;

  private final Population population;
  private final Domain domain;

  InitialLaw(Population population, Domain domain) {
    this.population = population;
    this.domain = domain;
    if (population instanceof DrawnPopulation drawn && domain.has(Domain.Boundary.REFLECTING)) {
      requireWithinWalls(drawn, domain.axes().get(0).range());
    }
  }

  Population population() {
    return population;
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
      return grid.masses(
          domain.isPeriodic(0) ? wrapped(drawn.law(), grid.range()) : drawn.law()::cumulative);
    }
    double[] masses = new double[grid.nodes()];
    forEachAgent(x -> grid.deposit(masses, x, 1));
    for (int node = 0; node < masses.length; node++) {
      masses[node] /= population.size();
    }
    return masses;
  }

  /** A tail that holds less than one agent passes, as it does in most simulations. */
  private static void requireWithinWalls(DrawnPopulation drawn, Interval walls) {
    Distribution law = drawn.law();
    double inside = law.cumulative(walls.upper()) - law.cumulative(Math.nextDown(walls.lower()));
    if ((1 - inside) * drawn.size() >= 1) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "simulation.initial puts %.3g%% of the agents outside the walls of model.domain.box at"
                  + " %s and %s",
              100 * (1 - inside),
              walls.lower(),
              walls.upper()));
    }
  }

  /** The distribution function of a law that is wound around a circle. */
  private DoubleUnaryOperator wrapped(Distribution law, Interval circle) {
    double length = circle.length();
    Interval extent = extent();
    double firstTurn = Math.floor((extent.lower() - circle.lower()) / length) - 1;
    double turns = Math.ceil(extent.length() / length) + 3;
    if (turns > MOST_TURNS) {
      throw new InputException(
          "simulation.initial winds around model.domain.box some %s times or more; narrow it"
              .formatted(MOST_TURNS));
    }
    return x -> {
      double below = 0;
      for (int turn = 0; turn < turns; turn++) {
        double shift = (firstTurn + turn) * length;
        below += law.cumulative(x + shift) - law.cumulative(circle.lower() + shift);
      }
      return below;
    };
  }

  private void forEachAgent(DoubleConsumer action) {
    double[] states = new double[Math.min(AGENTS_PER_READ, population.size())];
    for (long first = 0; first < population.size(); first += states.length) {
      int count = (int) Math.min(states.length, population.size() - first);
      domain.admit(population).read((int) first, count, states);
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
