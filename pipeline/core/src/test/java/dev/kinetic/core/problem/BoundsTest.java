package dev.kinetic.core.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Problems;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No agent leaves its domain, and no control passes its limit. */
class BoundsTest {
  private static final double LOWER = -0.3;
  private static final double UPPER = 0.7;
  private static final Interval BOX = new Interval(LOWER, UPPER);
  private static final String DOMAIN =
      """
      model.dimension = 3; model.domain.box = [-0.3, 0.7]
      model.domain.boundary = ['reflecting', 'periodic', 'open']
      """;

  /** A step crosses the box up to 21 times. The oracle bounces each agent one wall at a time. */
  @ParameterizedTest
  @CsvSource({"2048, 0", "2048, 3000", "1027, 0", "1027, 60", "3, 0"})
  void aFreeFlightIsMirroredAndWrappedAsOftenAsItTakes(int agents, double epsilon) {
    TimeGrid time = new TimeGrid(3, List.of(30.0), epsilon);
    Trial trial = new Trial(Problems.of(DOMAIN), Controllers.none(), time, agents, BOX, 1);
    for (int axis = 0; axis < 3; axis++) {
      double[] x = trial.before(axis);
      double[] v = trial.before(3 + axis);
      for (int agent = 0; agent < agents; agent++) {
        x[agent] += 90 * v[agent];
        while (axis < 2 && !BOX.contains(x[agent])) {
          double wall = x[agent] < LOWER ? LOWER : UPPER;
          x[agent] = axis == 0 ? 2 * wall - x[agent] : x[agent] - Math.signum(x[agent] - wall);
          v[agent] *= axis == 0 ? -1 : 1;
        }
      }
      assertThat(trial.after(axis)).containsExactly(x, within(1e-11));
      assertThat(trial.after(3 + axis)).containsExactly(v);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1e-17, 0", "1, 30, 0", "1, 30, 5", "1, 1e15, 0", "2, 300, 0", "2, 300, 5"})
  void noStepEndsOutsideHoweverViolentItIs(int order, double noise, double epsilon) {
    Problem problem =
        Problems.of(
            DOMAIN
                + """
                model.order = %s; model.noise = %s; model.alignment = 0.1
                observables.beyond = 'mean(x1 < -0.3 or x1 > 0.7 or x2 < -0.3 or x2 >= 0.7)'
                """
                    .formatted(order, noise));
    TimeGrid time = new TimeGrid(20, List.of(0.1), epsilon);
    // All start on the edge, where the least push and its rounding take them out.
    Interval edge = new Interval(LOWER, LOWER);
    Trial trial = new Trial(problem, Controllers.exact(problem), time, 1027, edge, 1);
    assertThat(trial.observed(0)).hasSize(21).containsOnly(0);
  }

  @Test
  void anInitialAgentIsWrappedOnACircleAndRefusedBeyondAWall() {
    String keys = "model.dimension = 1; model.domain.box = [0, 1]; model.domain.boundary = ";
    assertThat(start(keys + "'periodic'", -2.25).before(0)).containsOnly(0.75);
    assertThatThrownBy(() -> start(keys + "'reflecting'", -2.25))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("agent 0", "x1 = -2.25", "model.domain.box");
  }

  /** A long control keeps its direction, and a short one is left as it is. */
  @ParameterizedTest
  @CsvSource({"1, 1", "3, 1", "50, 1", "3, 1e100", "3, 1e200", "3, 1e-100"})
  void anyControllerIsCutToTheLimit(int dimension, double scale) {
    double limit = 0.3;
    Problem problem =
        Problems.of("model.order = 1; cost.control-limit = 0.3; model.dimension = " + dimension);
    Controller byPosition =
        () ->
            pairs -> {
              for (int axis = 0; axis < dimension; axis++) {
                for (int i = 0; i < pairs.size; i++) {
                  pairs.controlA[axis][i] = scale * pairs.a[axis][i];
                  pairs.controlB[axis][i] = scale * pairs.b[axis][i];
                }
              }
            };
    PairBatch pairs = randomPairs(problem);
    new PairStepper(problem, byPosition).control(pairs);
    for (int i = 0; i < pairs.size; i++) {
      for (int side = 0; side < 2; side++) {
        double[][] x = side == 0 ? pairs.a : pairs.b;
        double[][] u = side == 0 ? pairs.controlA : pairs.controlB;
        double expected = x[0][i] * Math.min(scale, limit / length(x, i));
        assertThat(length(u, i)).isLessThanOrEqualTo(limit);
        assertThat(u[0][i]).isCloseTo(expected, within(1e-12 * Math.abs(expected)));
      }
    }
  }

  /** Only the control moves these agents, so a step shows it. Agents left of 0 are not actuated. */
  @ParameterizedTest
  @CsvSource({"open, 0.01", "periodic, 0.01", "open, 0.02"})
  void theExactControllerKeepsToTheLimitInASimulation(String boundary, double epsilon) {
    Problem problem =
        Problems.of(
            """
            model.order = 1; model.dimension = 1; model.actuation = 'x1 > 0'
            model.domain.box = [-9, 9]; model.domain.boundary = '%s'
            cost.target = [5]; cost.control-limit = 0.3
            """
                .formatted(boundary));
    TimeGrid time = new TimeGrid(1, List.of(0.01), epsilon);
    Trial trial = new Trial(problem, Controllers.exact(problem), time, 1000, BOX, 1);
    double[] before = trial.before(0);
    double[] speeds = trial.after(0);
    Arrays.setAll(speeds, i -> (speeds[i] - before[i]) / epsilon);
    for (int i = 0; i < speeds.length; i++) {
      assertThat(speeds[i]).isBetween(0.0, before[i] > 0 ? 0.3 + 1e-12 : 0);
    }
    assertThat(Arrays.stream(speeds).max().orElseThrow()).isCloseTo(0.3, within(1e-12));
  }

  private static Trial start(String keys, double x) {
    return new Trial(
        Problems.of(keys), Controllers.none(), TimeGrid.of(1, 0.1), 2, new Interval(x, x), 1);
  }

  private static PairBatch randomPairs(Problem problem) {
    SplittableRandom random = new SplittableRandom(1);
    PairBatch pairs = new PairBatch(problem.shape());
    pairs.size = PairBatch.CAPACITY;
    Arrays.fill(pairs.dt, 0.01);
    for (int axis = 0; axis < pairs.a.length; axis++) {
      Arrays.setAll(pairs.a[axis], i -> random.nextGaussian() * (i + 1) / 1000);
      Arrays.setAll(pairs.b[axis], i -> random.nextGaussian());
    }
    return pairs;
  }

  private static double length(double[][] columns, int i) {
    return Math.sqrt(Arrays.stream(columns).mapToDouble(axis -> axis[i] * axis[i]).sum());
  }
}
