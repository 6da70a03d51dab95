package dev.kinetic.core.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.Problems;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Every bound is 4.5 standard deviations, which chance passes once in 150,000 times. The class has
 * under 60 of them, so its false-alarm rate is under 0.04%.
 */
class NormalNoiseTest {
  private static final double DEVIATIONS = 4.5;
  private static final int COUNT = 1 << 18;

  /** Neighbours in the key, partners in a round, and keys that a careless sum would confuse. */
  @ParameterizedTest
  @CsvSource({
    "0, 1, 0, 0",
    "0, 2, 0, 0",
    "0, 256, 0, 0",
    "0, 16777216, 0, 0",
    "0, 1073741824, 0, 0",
    "0, 0, 1, 0",
    "0, 0, 65536, 0",
    "0, 0, 0, 1",
    "0, 0, 0, -1",
    "0, 0, 0, 254",
    "0, -1, 1, 0",
    "0, 1, 0, -1",
    "0, 0, 1, -1",
    "1, 0, 0, 0",
    "1, 0, -1, 0"
  })
  void otherSeedsAgentsStepsAndAxesAreUncorrelated(int seed, int agent, int step, int axis) {
    double[] these = draw(1, 1, 1, 1);
    double[] those = draw(1 + seed, 1 + agent, 1 + step, 1 + axis);
    assertUncorrelated(these, those);
  }

  /** The shares are those of the normal law's tables. The sampler's own tail starts near 3.65. */
  @Test
  void bothTailsAreNormal() {
    double[] edges = {0, 1, 2, 3, 3.7, 4.2};
    double[] shares = {0.5, 0.15865525, 0.02275013, 1.349898e-3, 1.077997e-4, 1.334575e-5};
    int steps = 64;
    long[][] beyond = new long[2][edges.length];
    for (int step = 0; step < steps; step++) {
      for (double value : draw(1, 0, step, 0)) {
        for (int edge = 0; edge < edges.length && Math.abs(value) > edges[edge]; edge++) {
          beyond[value < 0 ? 0 : 1][edge]++;
        }
      }
    }
    for (long[] side : beyond) {
      for (int edge = 0; edge < edges.length; edge++) {
        double expected = shares[edge] * steps * COUNT;
        double deviation = Math.sqrt(expected * (1 - shares[edge]));
        assertThat((double) side[edge])
            .as("beyond %s", edges[edge])
            .isCloseTo(expected, within(DEVIATIONS * deviation));
      }
    }
  }

  /** Free agents add up their own numbers, whoever they are paired with and whether they meet. */
  @ParameterizedTest
  @CsvSource({"4096, 0", "4096, 50", "1027, 0", "1027, 50", "3, 0", "3, 0.5"})
  void everyAgentIsShakenAtEveryStep(int agents, double epsilon) {
    Problem problem = Problems.of("model.order = 1; model.noise = [2, '1 + t']");
    TimeGrid time = new TimeGrid(5, List.of(0.25, 0.04, 0.09, 0.01, 0.16), epsilon);
    Trial trial = new Trial(problem, Controllers.none(), time, agents, new Interval(-1, 1), 7);
    for (int axis = 0; axis < 2; axis++) {
      double[] expected = trial.before(axis);
      for (int step = 0; step < time.steps(); step++) {
        double size = (axis == 0 ? 2 : 1 + time.at(step)) * Math.sqrt(time.dt(step));
        double[] normals = draw(7, 0, step, axis, agents);
        Arrays.setAll(expected, agent -> expected[agent] + size * normals[agent]);
      }
      assertThat(trial.after(axis)).containsExactly(expected, within(1e-12));
    }
  }

  /** Itô: the noise has the size that it had before the step, and only the velocity feels it. */
  @Test
  void theNoiseIsThatOfTheOldState() {
    Problem problem = Problems.of("model.dimension = 1; model.self = 3; model.noise = 'v1 + x1'");
    Trial trial =
        new Trial(problem, Controllers.none(), TimeGrid.of(1, 0.25), 100, new Interval(1, 2), 7);
    double[] x = trial.before(0);
    double[] v = trial.before(1);
    double[] normals = draw(7, 0, 0, 0, 100);
    for (int i = 0; i < x.length; i++) {
      assertThat(trial.after(0)[i]).isCloseTo(x[i] + 0.25 * v[i], within(1e-12));
      assertThat(trial.after(1)[i])
          .isCloseTo(1.75 * v[i] + 0.5 * (v[i] + x[i]) * normals[i], within(1e-12));
    }
  }

  /** Sizes are compared too: two numbers may share all but their signs. */
  private static void assertUncorrelated(double[] these, double[] those) {
    double values = 0;
    double squares = 0;
    for (int i = 0; i < COUNT; i++) {
      values += these[i] * those[i];
      squares += (these[i] * these[i] - 1) * (those[i] * those[i] - 1) / 2;
    }
    assertThat(values / Math.sqrt(COUNT)).isCloseTo(0, within(DEVIATIONS));
    assertThat(squares / Math.sqrt(COUNT)).isCloseTo(0, within(DEVIATIONS));
  }

  private static double[] draw(long seed, int firstAgent, int step, int axis) {
    return draw(seed, firstAgent, step, axis, COUNT);
  }

  private static double[] draw(long seed, int firstAgent, int step, int axis, int count) {
    double[] normals = new double[count];
    int[] agents = IntStream.range(firstAgent, firstAgent + count).toArray();
    new KeyedNormals(seed).fill(normals, step, agents, axis, count);
    return normals;
  }
}
