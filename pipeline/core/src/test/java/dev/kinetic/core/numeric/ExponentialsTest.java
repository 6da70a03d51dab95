package dev.kinetic.core.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Every expected value is StrictMath's, bit for bit. */
class ExponentialsTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void powersFromUnderflowToOverflow() {
    check(() -> random.nextDouble(-760, 720));
  }

  @Test
  void powersOfEverySize() {
    check(() -> Math.scalb(random.nextDouble(-1, 1), random.nextInt(-60, 15)));
  }

  @Test
  void powersNextToWhereTheArithmeticChanges() {
    check(
        () ->
            random.nextInt(-7, 8) * Math.log(2) / 2
                + Math.scalb(random.nextDouble(-1, 1), -random.nextInt(10, 60)));
  }

  @Test
  void specialValues() {
    check(0.0, -0.0, 1e308, -1e308, Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  private static void check(DoubleSupplier powers) {
    check(DoubleStream.generate(powers).limit(200_000).toArray());
  }

  private static void check(double... x) {
    double[] out = new double[x.length];
    new Exponentials(x.length).evaluate(out, x, x.length);
    assertThat(Arrays.mismatch(out, Arrays.stream(x).map(StrictMath::exp).toArray()))
        .as("the first value that differs")
        .isEqualTo(-1);
  }
}
