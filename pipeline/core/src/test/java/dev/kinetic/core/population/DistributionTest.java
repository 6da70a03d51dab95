package dev.kinetic.core.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DistributionTest {
  private static final int DRAWS = 50_000;
  private static final Distribution UNIFORM = Distribution.uniform(List.of(new Interval(-1, 3)));
  private static final Distribution NORMAL = Distribution.normal(List.of(1.0), List.of(2.0));
  private static final Distribution RAMP = Distribution.withDensity(x -> 5 * x, new Interval(0, 2));
  private static final Distribution MIXTURE =
      Distribution.mixture(List.of(UNIFORM, NORMAL), List.of(3.0, 1.0));

  static List<Distribution> laws() {
    return List.of(UNIFORM, NORMAL, RAMP, MIXTURE);
  }

  /** The normal values are Φ(1) and Φ(−5) from tables, and the others closed forms. */
  @Test
  void cumulativesAreThoseOfTheLaws() {
    assertThat(UNIFORM.cumulative(0)).isEqualTo(0.25);
    assertThat(NORMAL.cumulative(3)).isCloseTo(0.841344746068543, within(1e-14));
    assertThat(NORMAL.cumulative(-9)).isCloseTo(2.86651571879e-7, within(1e-14));
    assertThat(RAMP.cumulative(1)).isCloseTo(0.25, within(1e-12));
    assertThat(MIXTURE.cumulative(3)).isCloseTo(0.75 + 0.841344746068543 / 4, within(1e-14));
  }

  /** Kolmogorov and Smirnov's test, with a false-alarm rate of 10⁻⁵. */
  @ParameterizedTest
  @MethodSource("laws")
  void drawsFollowTheCumulative(Distribution law) {
    double[] draws = draw(new Shape(1, 1), law, 1);
    Arrays.sort(draws);
    double gap =
        IntStream.range(0, DRAWS)
            .mapToDouble(i -> Math.abs(law.cumulative(draws[i]) - (i + 0.5) / DRAWS))
            .max()
            .orElseThrow();
    assertThat(gap * Math.sqrt(DRAWS)).isLessThan(2.47);
  }

  /** Five standard errors of a variance, which chance exceeds once in 10⁵ runs. */
  @Test
  void coordinatesAreUncorrelated() {
    Distribution normal = Distribution.normal(List.of(0.0, 0.0, 0.0), List.of(1.0, 1.0, 1.0));
    double[] rows = draw(new Shape(2, 3), Distribution.joint(normal, normal), 1);
    for (int p = 0; p < 6; p++) {
      for (int q = 0; q <= p; q++) {
        double sum = 0;
        for (int row = 0; row < DRAWS; row++) {
          sum += rows[6 * row + p] * rows[6 * row + q];
        }
        assertThat(sum / DRAWS).isCloseTo(p == q ? 1 : 0, within(5 * Math.sqrt(2.0 / DRAWS)));
      }
    }
  }

  @Test
  void anAgentDependsOnlyOnTheSeedAndItsIndex() {
    Shape shape = new Shape(1, 1);
    double[] some = new double[3];
    new DrawnPopulation(shape, 20, 1, MIXTURE).read(17, 3, some);
    assertThat(some).isEqualTo(Arrays.copyOfRange(draw(shape, MIXTURE, 1), 17, 20));
    assertThat(draw(shape, MIXTURE, 2)).doesNotContain(some);
  }

  @Test
  void aDensityThatIsNoneIsRefused() {
    Interval range = new Interval(-1, 1);
    assertThatThrownBy(() -> Distribution.withDensity(x -> x, range))
        .hasMessageContaining("not negative");
    assertThatThrownBy(() -> Distribution.withDensity(x -> 0, range))
        .hasMessageContaining("zero everywhere");
  }

  private static double[] draw(Shape shape, Distribution law, long seed) {
    double[] rows = new double[DRAWS * shape.width()];
    new DrawnPopulation(shape, DRAWS, seed, law).read(0, DRAWS, rows);
    return rows;
  }
}
