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
 * Rounds against a shuffle at every step, from the same populations. Student's t with 23 degrees of
 * freedom exceeds 5 in size with probability 5·10⁻⁵, the false-alarm rate of each comparison.
 */
class RoundsNoiseTest {
  private static final int AGENTS = 1 << 13;
  private static final int SEEDS = 24;

  @Test
  void sznajd() {
    assertAgree(Runs.sznajd(), 1, TimeGrid.of(24, 0.01));
  }

  @Test
  void cuckerSmale() {
    assertAgree(Runs.cuckerSmale(3), 5, TimeGrid.of(18, 0.05));
  }

  @Test
  void quasiMorse() {
    assertAgree(Models.quasiMorse(3, Cost.consensus(0.005)), 4, TimeGrid.of(12, 0.02));
  }

  private static void assertAgree(Model model, double box, TimeGrid time) {
    List<Runs.Outcome> rounds = outcomes(model, box, time, Rounds.auto(AGENTS));
    List<Runs.Outcome> literal = outcomes(model, box, time, new Rounds(AGENTS, 1));
    List<ToDoubleFunction<Runs.Outcome>> results =
        List.of(outcome -> outcome.cost(time.dt(0)), outcome -> outcome.last().variance());
    for (ToDoubleFunction<Runs.Outcome> result : results) {
      double[] gaps = new double[SEEDS];
      Arrays.setAll(
          gaps, s -> result.applyAsDouble(rounds.get(s)) - result.applyAsDouble(literal.get(s)));
      double mean = Arrays.stream(gaps).average().orElseThrow();
      double squares = Arrays.stream(gaps).map(gap -> (gap - mean) * (gap - mean)).sum();
      assertThat(mean / Math.sqrt(squares / (SEEDS - 1) / SEEDS)).isBetween(-5.0, 5.0);
    }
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
