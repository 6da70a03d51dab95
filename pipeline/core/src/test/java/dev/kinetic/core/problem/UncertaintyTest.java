package dev.kinetic.core.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.problem.Uncertainty.Draw;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UncertaintyTest {
  private static final Interval RANGE = new Interval(-0.3, 0.1);

  @Test
  void oneParameterIsDrawnInEqualSteps() {
    List<Draw> draws = new Uncertainty(Map.of("p0", new Interval(1, 3))).draws(5);
    assertThat(draws).extracting(draw -> value(draw, 0)).containsExactly(1.0, 3.0, 1.5, 2.0, 2.5);
    assertThat(draws).extracting(Draw::weight).containsExactly(0.125, 0.125, 0.25, 0.25, 0.25);
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "2, 2", "2, 3", "2, 32", "3, 32", "4, 33", "7, 32", "32, 5", "32, 500"})
  void eachParameterMeetsItsEndsAndIsEvenlySpacedBetween(int parameters, int count) {
    List<Draw> draws = uncertain(parameters).draws(count);
    assertThat(draws).hasSize(count).doesNotHaveDuplicates();
    assertThat(mean(draws, draw -> 1)).isCloseTo(1, within(1e-14));
    for (int parameter = 0; parameter < parameters; parameter++) {
      int index = parameter;
      double[] levels =
          draws.stream().mapToDouble(draw -> value(draw, index)).distinct().sorted().toArray();
      assertThat(levels).startsWith(RANGE.lower()).endsWith(RANGE.upper());
      for (int level = 1; level < levels.length; level++) {
        assertThat(levels[level] - levels[level - 1])
            .isCloseTo(RANGE.length() / (levels.length - 1), within(1e-14));
      }
      assertThat(mean(draws, draw -> value(draw, index))).isCloseTo(-0.1, within(1e-14));
    }
  }

  /** A product of factors exp(5p), whose two first moments over the range are closed forms. */
  @ParameterizedTest
  @CsvSource({"2, 4", "3, 8", "4, 16"})
  void theUsualDrawsHoldEveryCornerAndHalveTheErrorOfRandomOnes(int parameters, int corners) {
    List<Draw> draws = uncertain(parameters).draws(32);
    assertThat(draws.subList(0, corners))
        .doesNotHaveDuplicates()
        .allMatch(draw -> List.of(-0.3, 0.1).containsAll(draw.values().values()));
    double exact = Math.pow((Math.exp(0.5) - Math.exp(-1.5)) / 2, parameters);
    double found =
        mean(draws, draw -> Math.exp(5 * draw.values().values().stream().reduce(0.0, Double::sum)));
    double square = Math.pow((Math.exp(1) - Math.exp(-3)) / 4, parameters);
    double errorOfRandomDraws = Math.sqrt((square - exact * exact) / draws.size());
    assertThat(found).isCloseTo(exact, within(errorOfRandomDraws / 2));
  }

  private static Uncertainty uncertain(int parameters) {
    Map<String, Interval> ranges = new TreeMap<>();
    for (int parameter = 0; parameter < parameters; parameter++) {
      ranges.put("p" + parameter, RANGE);
    }
    return new Uncertainty(ranges);
  }

  private static double value(Draw draw, int parameter) {
    return Objects.requireNonNull(draw.values().get("p" + parameter));
  }

  private static double mean(List<Draw> draws, ToDoubleFunction<Draw> figure) {
    return draws.stream().mapToDouble(draw -> draw.weight() * figure.applyAsDouble(draw)).sum();
  }
}
