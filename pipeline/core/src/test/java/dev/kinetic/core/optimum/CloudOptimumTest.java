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
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CloudOptimumTest {
  private static final Map<String, Controller> IDLE = Map.of("none", Controllers.none());

  /** An independent solve along 32 Gauss-Legendre characteristics, by L-BFGS, gave 0.08894358. */
  @Test
  void sznajdReachesTheMeanFieldOptimum() {
    Problem problem = Problem.of(Models.sznajd(1, new Cost(List.of(0.0), 0.05)));
    CloudOptimum.Result found =
        new CloudOptimum(problem, TimeGrid.of(300, 0.01), cloud(problem, 32))
            .solve(Map.of("exact", Controllers.exact(problem)), 100);
    assertThat(found.cost())
        .isCloseTo(0.08894358, withinPercentage(0.1))
        .isLessThan(found.startCost());
    assertThat(found.recentGain()).isZero();
  }

  /** Alignment p moves a deviation from the mean by 1 − Δt·p, which is a scalar Riccati problem. */
  @Test
  void aLinearFlockReachesItsRiccatiCost() {
    Problem problem = Problems.of("model.alignment = 2");
    double[][] cloud = cloud(problem, 20);
    double toGo = 0;
    for (int step = 0; step < 25; step++) {
      toGo = 0.1 + 0.8 * 0.8 * toGo * 0.3 / (0.3 + 0.1 * toGo);
    }
    double cost = new CloudOptimum(problem, TimeGrid.of(25, 0.1), cloud).solve(IDLE, 100).cost();
    assertThat(cost)
        .isCloseTo(toGo * (variance(cloud[2]) + variance(cloud[3])), withinPercentage(1e-3));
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
        new CloudOptimum(problem, TimeGrid.of(10, 0.1), new double[1][4]).solve(IDLE, 300).cost();
    assertThat(cost).isCloseTo(0.3 * u * u + l1 * u + (u - 1) * (u - 1), withinPercentage(0.01));
  }

  @Test
  void aSearchThatIsCutShortSaysWhatItStillGained() {
    Problem problem = Problems.of("model.name = 'quasi-morse'");
    CloudOptimum.Result found =
        new CloudOptimum(problem, TimeGrid.of(20, 0.05), cloud(problem, 8)).solve(IDLE, 1);
    assertThat(found.recentGain()).isGreaterThan(0.01);
  }

  /** The variance of 64 random agents on [−1, 1] has a standard error of 11%. */
  @Test
  void aCloudHasItsLawsMomentsAndShareOfLeaders() {
    Problem problem = Problems.of("model.order = 1; model.traits.leader = 0");
    Interval side = new Interval(-1, 1);
    Distribution law =
        Distribution.mixture(
            Stream.of(0, 1)
                .map(role -> Distribution.uniform(List.of(side, side, new Interval(role, role))))
                .toList(),
            List.of(7.0, 1.0));
    double[][] cloud =
        new Clouds(problem, new DrawnPopulation(problem.shape(), 2, 1, law)).pick(64, 5);
    assertThat(variance(cloud[0])).isCloseTo(1 / 3.0, withinPercentage(0.5));
    assertThat(variance(cloud[1])).isCloseTo(1 / 3.0, withinPercentage(0.5));
    assertThat(Arrays.stream(cloud[2]).sum()).isEqualTo(8);
  }

  private static double[][] cloud(Problem problem, int agents) {
    List<Interval> box = Collections.nCopies(problem.shape().width(), new Interval(-1, 1));
    return new Clouds(
            problem, new DrawnPopulation(problem.shape(), 2, 1, Distribution.uniform(box)))
        .pick(agents, 1);
  }

  private static double variance(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    return Arrays.stream(values)
        .map(value -> (value - mean) * (value - mean))
        .average()
        .orElseThrow();
  }
}
