package dev.kinetic.core.meanfield;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.numeric.Interval;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;

class BestLandingTest {
  private static final Grid GRID = new Grid(new Interval(-1, 2), 12);

  @Property(tries = 100, seed = "1")
  void noPointOfAFineScanIsBetterThoughTheValueIsNotConvex(
      @ForAll long seed, @ForAll @DoubleRange(min = 0.01, max = 100) double stiffness) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] value = random.doubles(GRID.nodes()).toArray();
    BestLanding search = new BestLanding(GRID);
    search.prepare(value, stiffness);
    for (double free : random.doubles(10, -2, 3).toArray()) {
      double least = Double.POSITIVE_INFINITY;
      for (int k = 0; k <= 1200; k++) {
        double y = -1 + k / 400.0;
        least = Math.min(least, stiffness * (y - free) * (y - free) + GRID.interpolate(value, y));
      }
      double best = search.find(free);
      assertThat(best).isBetween(-1.0, 2.0);
      assertThat(search.valueAtBest()).isCloseTo(GRID.interpolate(value, best), within(1e-12));
      assertThat(stiffness * (best - free) * (best - free) + search.valueAtBest())
          .isLessThan(least + 1e-10);
    }
  }
}
