package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Rounds against a shuffle at every step, from the same populations. Each test states the noise of
 * the relative gaps in the cost and the last variance, as measured over these seeds with release
 * 1.0.0's pairing. Both bounds are fixed by it, so more noise can only fail.
 *
 * <p>With other random numbers, the mean gap passes 5 standard errors with probability 5·10⁻⁵
 * (Student's t, 23 degrees of freedom), and the noise doubles with probability 8·10⁻⁴ (F, 23 and
 * 23).
 */
class RoundsNoiseTest {
  private static final int AGENTS = 1 << 13;
  private static final int SEEDS = 24;

  @Test
  void sznajd() {
    assertAgree(Runs.sznajd(), 1, TimeGrid.of(24, 0.01), 7.3e-4, 2.6e-4);
  }

  @Test
  void cuckerSmale() {
    assertAgree(Runs.cuckerSmale(3), 5, TimeGrid.of(18, 0.05), 2.9e-3, 4.6e-2);
  }

  @Test
  void quasiMorse() {
    assertAgree(
        Models.quasiMorse(3, Cost.consensus(0.005)), 4, TimeGrid.of(12, 0.02), 9.6e-4, 1.4e-2);
  }

  private static void assertAgree(
      Model model, double box, TimeGrid time, double costNoise, double varianceNoise) {
    List<Runs.Outcome> rounds = outcomes(model, box, time, Rounds.auto(AGENTS));
    List<Runs.Outcome> literal = outcomes(model, box, time, new Rounds(AGENTS, 1));
    assertGaps(rounds, literal, outcome -> outcome.cost(time.dt(0)), costNoise);
    assertGaps(rounds, literal, outcome -> outcome.last().variance(), varianceNoise);
  }

  private static void assertGaps(
      List<Runs.Outcome> rounds,
      List<Runs.Outcome> literal,
      ToDoubleFunction<Runs.Outcome> result,
      double noise) {
    double[] gaps = new double[SEEDS];
    Arrays.setAll(
        gaps, s -> result.applyAsDouble(rounds.get(s)) / result.applyAsDouble(literal.get(s)) - 1);
    double mean = Arrays.stream(gaps).average().orElseThrow();
    double squares = Arrays.stream(gaps).map(gap -> (gap - mean) * (gap - mean)).sum();
    assertThat(Math.abs(mean)).as("the bias").isLessThan(5 * noise / Math.sqrt(SEEDS));
    assertThat(Math.sqrt(squares / (SEEDS - 1))).as("the noise").isLessThan(2 * noise);
  }

  private static List<Runs.Outcome> outcomes(
      Model model, double box, TimeGrid time, Rounds rounds) {
    return IntStream.range(0, SEEDS)
        .mapToObj(
            seed ->
                Runs.run(
                    Runs.exact(model, time, rounds, seed),
                    Runs.uniform(model.shape(), AGENTS, -box, box, seed)))
        .toList();
  }
}
