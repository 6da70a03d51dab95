package dev.kinetic.core.meanfield;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.problem.Domain;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;

class BestLandingTest {
  private static final Interval RANGE = new Interval(-1, 2);

  @Property(tries = 300, seed = "1")
  void noPointOfAFineScanIsBetterThoughTheValueIsNotConvex(
      @ForAll long seed,
      @ForAll @DoubleRange(min = 0.01, max = 100) double softest,
      @ForAll Domain.Boundary boundary,
      @ForAll boolean hasToll,
      @ForAll boolean hasLimit) {
    SplittableRandom random = new SplittableRandom(seed);
    Grid grid = new Grid(RANGE, 12, new Domain.Axis(RANGE, boundary));
    double[] value = random.doubles(grid.nodes()).toArray();
    grid.joinEnds(value);
    double toll = hasToll ? random.nextDouble(3) : 0;
    double radius = hasLimit ? random.nextDouble() : Double.POSITIVE_INFINITY;
    BestLanding search = new BestLanding(grid);
    search.prepare(value, softest, 5 * softest, toll / (2 * softest));
    for (double free : random.doubles(10, -1, 2).toArray()) {
      double stiffness = softest * random.nextDouble(1, 5);
      double centre = free + random.nextDouble(-0.2, 0.2);
      DoubleUnaryOperator total =
          y ->
              stiffness * (y - centre) * (y - centre)
                  + toll * Math.abs(y - free)
                  + grid.interpolate(value, y);
      double least = Double.POSITIVE_INFINITY;
      for (int k = -1200; k <= 1200; k++) {
        double y = free + Math.min(3, radius) * k / 1200;
        if (grid.beyondOpenEnd(y) <= 0) {
          least = Math.min(least, total.applyAsDouble(y));
        }
      }
      double best = search.find(centre, stiffness, free, toll, radius);
      assertThat(Math.abs(best - free)).isLessThanOrEqualTo(radius + 1e-12);
      assertThat(search.valueAtBest()).isCloseTo(grid.interpolate(value, best), within(1e-12));
      assertThat(total.applyAsDouble(best)).isLessThan(least + 1e-10);
    }
  }
}
