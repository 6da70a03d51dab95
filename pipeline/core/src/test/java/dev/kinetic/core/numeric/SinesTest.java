package dev.kinetic.core.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Every expected value is StrictMath's. */
class SinesTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void anglesOfAFewTurns() {
    check(() -> random.nextDouble(-13, 13));
  }

  @Test
  void anglesOfEverySize() {
    check(() -> Math.scalb(random.nextDouble(-1, 1), random.nextInt(-60, 60)));
  }

  @Test
  void anglesNextToWhereTheArithmeticChanges() {
    double[] borders = {0, Math.PI / 4, 1e5};
    check(
        () ->
            random.nextInt(-5, 6) * Math.PI / 2
                + borders[random.nextInt(borders.length)]
                + Math.scalb(random.nextDouble(-1, 1), -random.nextInt(10, 60)));
  }

  @Test
  void specialValues() {
    check(0.0, -0.0, Double.MIN_VALUE, Double.MAX_VALUE);
    double[][] out = new double[2][2];
    new Sines(2).evaluate(out[0], out[1], new double[] {Double.NaN, Double.NEGATIVE_INFINITY}, 2);
    assertThat(Arrays.stream(out).flatMapToDouble(Arrays::stream)).allMatch(value -> value.isNaN());
  }

  private static void check(DoubleSupplier angles) {
    check(DoubleStream.generate(angles).limit(200_000).toArray());
  }

  private static void check(double... x) {
    double[] sines = new double[x.length];
    double[] cosines = new double[x.length];
    new Sines(x.length).evaluate(sines, cosines, x, x.length);
    assertThat(sines)
        .containsExactly(Arrays.stream(x).map(StrictMath::sin).toArray(), within(3e-16));
    assertThat(cosines)
        .containsExactly(Arrays.stream(x).map(StrictMath::cos).toArray(), within(3e-16));
  }
}
