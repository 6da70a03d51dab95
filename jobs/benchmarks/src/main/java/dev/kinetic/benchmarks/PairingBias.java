package dev.kinetic.benchmarks;

import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.population.Population;
import dev.kinetic.spark.settings.Scenario;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * What the default pairing costs in noise and bias, against a fresh matching at every step from the
 * same populations. Every second population is sorted, as a user's file may be.
 *
 * <p>The arguments are the count of agents, the count of seeds, and a pattern that picks cases such
 * as {@code kuramoto/none/600}.
 */
public final class PairingBias {
  private static final List<Case> CASES =
      List.of(
          new Case("sznajd", "exact", 18),
          new Case("cucker-smale", "exact", 18),
          new Case("quasi-morse", "exact", 18),
          new Case("cucker-smale", "exact", 40),
          new Case("cucker-smale", "none", 400),
          new Case("dorsogna-mill", "none", 600),
          new Case("dorsogna-mill", "exact", 200),
          new Case("dorsogna-mill", "exact", 400),
          new Case("hegselmann-krause", "none", 400),
          new Case("kuramoto", "none", 600));

  private record Case(String scenario, String controller, int steps) {}

  private PairingBias() {}

  public static void main(String[] arguments) {
    int agents = Integer.parseInt(arguments[0]);
    int seeds = Integer.parseInt(arguments[1]);
    System.out.println(
        "| agents | seeds | scenario | controller | steps | noise of the cost | its bias, % |"
            + " noise of the last value | its bias, % |\n|---|---|---|---|---|---|---|---|---|");
    for (Case each : CASES) {
      if ((each.scenario + "/" + each.controller + "/" + each.steps).matches(arguments[2])) {
        List<double[]> fresh = results(each, new Rounds(agents, 1), seeds);
        List<double[]> usual = results(each, Rounds.autoWithIslands(agents), seeds);
        System.out.printf(
            Locale.ROOT,
            "| %,d | %d | `%s` | `%s` | %d | %s | %s |%n",
            agents,
            seeds,
            each.scenario,
            each.controller,
            each.steps,
            compare(usual, fresh, 0),
            compare(usual, fresh, 1));
      }
    }
  }

  /** Two cells in percent: both deviations over seeds, and the mean gap with its standard error. */
  private static String compare(List<double[]> usual, List<double[]> fresh, int index) {
    DescriptiveStatistics values = new DescriptiveStatistics();
    DescriptiveStatistics literal = new DescriptiveStatistics();
    DescriptiveStatistics gaps = new DescriptiveStatistics();
    for (int seed = 0; seed < usual.size(); seed++) {
      values.addValue(usual.get(seed)[index]);
      literal.addValue(fresh.get(seed)[index]);
      gaps.addValue(usual.get(seed)[index] - fresh.get(seed)[index]);
    }
    double percent = 100 / literal.getMean();
    return String.format(
        Locale.ROOT,
        "%.2f%% (%.2f%%) | %+.3f ± %.3f",
        percent * values.getStandardDeviation(),
        percent * literal.getStandardDeviation(),
        percent * gaps.getMean(),
        percent * gaps.getStandardDeviation() / Math.sqrt(usual.size()));
  }

  private static List<double[]> results(Case each, Rounds rounds, int seeds) {
    return IntStream.range(0, seeds).parallel().mapToObj(s -> result(each, rounds, s)).toList();
  }

  /** The cost, and the scenario's first observable at the end or else its variance. */
  private static double[] result(Case each, Rounds rounds, int seed) {
    String[] keys = {"seed=" + seed, "simulation.agents=" + rounds.agents(), "model.dimension=3"};
    Scenario scenario =
        Shipped.scenario(
            each.scenario, Arrays.copyOf(keys, each.scenario.equals("cucker-smale") ? 3 : 2));
    TimeGrid time = TimeGrid.of(each.steps, scenario.simulation().time().dt(0));
    SimulationPlan plan =
        new SimulationPlan(
            scenario.problem(),
            ControllerRegistry.find(each.controller).orElseThrow().make(scenario.problem()),
            time,
            rounds,
            Sampling.NONE,
            seed);
    Population drawn = Shipped.population(scenario);
    try (var run = new InMemorySimulation(plan, seed % 2 == 0 ? drawn : Sorted.of(drawn), 1)) {
      List<Observation> steps = run.run();
      Observation last = steps.get(each.steps);
      return new double[] {
        steps.stream().mapToDouble(step -> step.costIn(time)).sum(),
        last.readings().observables().stream().findFirst().orElse(last.variance())
      };
    }
  }

  /** The same agents, in the order of their first driven coordinate. */
  private record Sorted(Shape shape, List<double[]> rows) implements Population {
    static Sorted of(Population population) {
      Shape shape = population.shape();
      double[][] rows = new double[population.size()][shape.rowWidth()];
      IntStream.range(0, rows.length).forEach(agent -> population.read(agent, 1, rows[agent]));
      Arrays.sort(rows, Comparator.comparingDouble(row -> row[shape.drivenOffset()]));
      return new Sorted(shape, List.of(rows));
    }

    @Override
    public int size() {
      return rows.size();
    }

    @Override
    public void read(int first, int count, double[] into) {
      for (int row = 0; row < count; row++) {
        System.arraycopy(rows.get(first + row), 0, into, row * shape.rowWidth(), shape.rowWidth());
      }
    }
  }
}
