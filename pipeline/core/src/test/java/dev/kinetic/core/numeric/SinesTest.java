package dev.kinetic.core.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Every expected value is StrictMath's, bit for bit. */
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
    double[] borders = {0, Math.PI / 4, 0.25, 0x1.33333p-2, 0.5, 0.78125, 0x1.90001p-1};
    check(
        () ->
            random.nextInt(-5, 6) * Math.PI / 2
                + borders[random.nextInt(borders.length)]
                + Math.scalb(random.nextDouble(-1, 1), -random.nextInt(10, 60)));
  }

  @Test
  void specialValues() {
    check(0.0, -0.0, Double.MIN_VALUE, Double.MAX_VALUE, Double.NaN, Double.NEGATIVE_INFINITY);
  }

  private static void check(DoubleSupplier angles) {
    check(DoubleStream.generate(angles).limit(200_000).toArray());
  }

  private static void check(double... x) {
    double[] sines = new double[x.length];
    double[] cosines = new double[x.length];
    new Sines(x.length).evaluate(sines, cosines, x, x.length);
    assertThat(Arrays.mismatch(sines, Arrays.stream(x).map(StrictMath::sin).toArray()))
        .as("the first sine that differs")
        .isEqualTo(-1);
    assertThat(Arrays.mismatch(cosines, Arrays.stream(x).map(StrictMath::cos).toArray()))
        .as("the first cosine that differs")
        .isEqualTo(-1);
  }
}
