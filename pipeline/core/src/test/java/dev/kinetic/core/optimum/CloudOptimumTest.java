package dev.kinetic.core.optimum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.Problems;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.population.Distribution;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.AgentSample;
import dev.kinetic.core.sample.WeightedCloud;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CloudOptimumTest {
  private static final Map<String, Controller> IDLE = Map.of("none", Controllers.none());

  /** An independent solve along 32 Gauss-Legendre characteristics, by L-BFGS, gave 0.08894358. */
  @Test
  void sznajdReachesTheMeanFieldOptimum() {
    Problem problem = Problem.of(Models.sznajd(1, new Cost(List.of(0.0), 0.05)));
    IntFunction<CloudOptimum.Result> solver =
        agents ->
            new CloudOptimum(problem, TimeGrid.of(300, 0.01), evenCloud(agents))
                .solve(Map.of("exact", Controllers.exact(problem)), 100);
    CloudOptimum.Result found = solver.apply(32);
    SizeSeries series = new SizeSeries(32, found, solver.apply(16).cost(), solver.apply(8).cost());
    assertThat(series.extrapolated(Double.POSITIVE_INFINITY))
        .isCloseTo(0.08894358, withinPercentage(0.1));
    assertThat(found.cost()).isLessThan(found.startCost());
    assertThat(found.recentGain()).isZero();
  }

  /** Among n agents, alignment p takes a deviation to 1 − Δt·p·n/(n − 1): a Riccati problem. */
  @Test
  void aLinearFlockReachesItsRiccatiCost() {
    Problem problem = Problems.of("model.alignment = 2");
    WeightedCloud cloud = cloud(problem, 20);
    double toGo = 0;
    for (int step = 0; step < 25; step++) {
      toGo = 0.1 + Math.pow(1 - 0.2 * 20 / 19, 2) * toGo * 0.3 / (0.3 + 0.1 * toGo);
    }
    double cost = new CloudOptimum(problem, TimeGrid.of(25, 0.1), cloud).solve(IDLE, 100).cost();
    assertThat(cost)
        .isCloseTo(
            toGo * (variance(cloud.columns()[2]) + variance(cloud.columns()[3])),
            withinPercentage(1e-3));
  }

  /**
   * A free agent that pays only (x − 1)² at T = 1 keeps one control, which minimises 0.3·u² +
   * l1·|u| + (u − 1)²: it is (1 − l1/2)/1.3, cut to the limit and to 0.
   */
  @ParameterizedTest
  @CsvSource({"0, 9, 0.76923077", "0, 0.5, 0.5", "0.7, 9, 0.5", "3, 9, 0"})
  void aLimitAndAnL1PriceGiveTheirClosedForm(double l1, double limit, double u) {
    Problem problem =
        Problems.of(
            "model.order = 1; model.dimension = 1; cost.running = 0; cost.terminal = '(x1 - 1)^2';"
                + ("cost.control-l1 = " + l1 + "; cost.control-limit = " + limit));
    double cost =
        new CloudOptimum(problem, TimeGrid.of(10, 0.1), WeightedCloud.empty(1, 4))
            .solve(IDLE, 300)
            .cost();
    assertThat(cost).isCloseTo(0.3 * u * u + l1 * u + (u - 1) * (u - 1), withinPercentage(0.01));
  }

  @Test
  void aSearchThatIsCutShortSaysWhatItStillGained() {
    Problem problem = Problems.of("model.name = 'quasi-morse'");
    CloudOptimum.Result found =
        new CloudOptimum(problem, TimeGrid.of(20, 0.05), cloud(problem, 8)).solve(IDLE, 1);
    assertThat(found.recentGain()).isGreaterThan(0.01);
  }

  /**
   * A leader of weight w is the only one steered, and nobody interacts. It then pays as if it were
   * alone, 0.3/1.3, and the others pay 1.
   */
  @Test
  void agentsCountByTheirWeights() {
    Problem problem =
        Problems.of(
            "model.order = 1; model.dimension = 1; cost.running = 0; cost.terminal = '(x1 - 1)^2';"
                + " model.traits.leader = 0; model.actuation = 'leader'");
    WeightedCloud cloud =
        new WeightedCloud(new double[][] {{0, 0, 0}, {1, 0, 0}}, new double[] {0.01, 0.5, 0.49});
    assertThat(new CloudOptimum(problem, TimeGrid.of(10, 0.1), cloud).solve(IDLE, 50).cost())
        .isCloseTo(0.99 + 0.01 * 0.3 / 1.3, withinPercentage(1e-4));
  }

  /** The agents pay 1 unless they get past 1, which costs 0.3. The cost has no slope. */
  @Test
  void aJumpInTheCostIsCrossed() {
    Problem problem =
        Problems.of(
            "model.order = 1; model.dimension = 1; cost.running = 0; cost.terminal = 'x1 < 1'");
    double cost =
        new CloudOptimum(problem, TimeGrid.of(10, 0.1), WeightedCloud.empty(1, 4))
            .solve(IDLE, 300)
            .cost();
    assertThat(cost).isBetween(0.3, 0.31);
  }

  /**
   * Agents on [−1, 1] who are too dear to move pay exp(−r²/0.02), whose mean over the law is
   * √(0.02π)/2 − 0.02/4 = 0.12033. A cloud of 64 is a tenth under that.
   */
  @Test
  void extrapolationRemovesTheBiasOfASmallCloud() {
    Problem problem =
        Problems.of(
            "model.order = 1; model.dimension = 1; cost.running = 0; cost.control-weight = 1e9;"
                + " cost.terminal = 'exp(-r^2 / 0.02)'");
    SizeSeries series =
        SizeSeries.solve(
            sample(problem),
            64,
            1,
            cloud -> new CloudOptimum(problem, TimeGrid.of(1, 1), cloud).solve(IDLE, 5));
    assertThat(series.full().cost()).isLessThan(0.92 * 0.12033);
    assertThat(series.extrapolated(Double.POSITIVE_INFINITY))
        .isCloseTo(0.12033, withinPercentage(2));
  }

  /** Evenly spaced agents with the variance of the uniform law on [−1, 1]. */
  private static WeightedCloud evenCloud(int agents) {
    WeightedCloud cloud = WeightedCloud.empty(1, agents);
    Arrays.setAll(cloud.columns()[0], i -> (2 * i + 1 - agents) / Math.sqrt(agents * agents - 1.0));
    return cloud;
  }

  private static WeightedCloud cloud(Problem problem, int agents) {
    return sample(problem).balanced().pick(agents, 1);
  }

  private static AgentSample sample(Problem problem) {
    List<Interval> box = Collections.nCopies(problem.shape().width(), new Interval(-1, 1));
    return AgentSample.ofLaw(
        problem, new DrawnPopulation(problem.shape(), 2, 1, Distribution.uniform(box)), 1 << 20, 1);
  }

  private static double variance(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    return Arrays.stream(values)
        .map(value -> (value - mean) * (value - mean))
        .average()
        .orElseThrow();
  }
}
