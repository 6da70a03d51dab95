package dev.kinetic.core.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The expected times are those of exact decimal arithmetic. */
class TimesTest {
  @Test
  void equalStepsReachTheDecimalInAnyUnit() {
    Random random = new Random(1);
    for (int trial = 0; trial < 20_000; trial++) {
      int scale = random.nextInt(40) - 15;
      BigDecimal dt = BigDecimal.valueOf(1L + random.nextInt(9999), scale);
      BigDecimal start = BigDecimal.valueOf(trial % 2 * (random.nextInt(2000) - 1000L), scale);
      int steps = random.nextInt(trial % 3 == 0 ? 10_000_000 : 100);
      assertThat(Times.after(start.doubleValue(), steps, dt.doubleValue()))
          .as("%s + %d × %s", start, steps, dt)
          .isEqualTo(start.add(dt.multiply(BigDecimal.valueOf(steps))).doubleValue());
    }
  }

  @Test
  void aLongListOfStepsDoesNotDrift() {
    int[] thousandths = new Random(2).ints(50_000, 1, 400).toArray();
    double[] times = Times.along(Arrays.stream(thousandths).mapToDouble(n -> n / 1e3).toArray());
    Arrays.parallelPrefix(thousandths, Integer::sum);
    for (int step = 0; step < thousandths.length; step++) {
      assertThat(times[step + 1]).isEqualTo(thousandths[step] / 1e3);
    }
  }

  @Test
  void aStepThatIsNoDecimalKeepsItsDigitsAndStillMeetsWholeTimes() {
    assertThat(Times.after(0, 1, 1.0 / 3)).isEqualTo(1.0 / 3);
    assertThat(49 * (1.0 / 49)).isLessThan(1);
    assertThat(Times.after(0, 49, 1.0 / 49)).isEqualTo(1);
  }
}
