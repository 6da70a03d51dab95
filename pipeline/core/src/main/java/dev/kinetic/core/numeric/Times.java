package dev.kinetic.core.numeric;

import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * The times that steps reach, as their user would write them. In doubles, three steps of 0.3 end at
 * 0.8999999999999999, and a force under {@code t < 0.9} would act once more.
 */
public final class Times {
  /** Few enough that a time which is no short decimal seldom lies within round-off of one. */
  private static final int DIGITS = 12;

  /** The rounding of the steps, of their sum and of the decimal stay below this together. */
  private static final int ROUND_OFF_ULPS = 3;

  private Times() {}

  /** The time after so many equal steps from a start. */
  public static double after(double start, int steps, double dt) {
    return withoutRoundOff(start + steps * dt, Math.abs(start) + steps * dt);
  }

  /** The time at the start of each of these steps from 0, and at the end of the last. */
  public static double[] along(double[] lengths) {
    double[] times = new double[lengths.length + 1];
    double sum = 0;
    double lost = 0;
    for (int step = 0; step < lengths.length; step++) {
      // Kahan's sum, whose error does not grow with the count of steps.
      double term = lengths[step] - lost;
      double next = sum + term;
      lost = (next - sum) - term;
      sum = next;
      times[step + 1] = withoutRoundOff(sum, sum);
    }
    return times;
  }

  /** The round-off of a sum follows the size of its terms, which may have cancelled. */
  private static double withoutRoundOff(double time, double size) {
    if (!(size > 0 && Double.isFinite(size))) {
      return time;
    }
    int places = DIGITS - (int) Math.ceil(Math.log10(size));
    double decimal = new BigDecimal(time).setScale(places, RoundingMode.HALF_EVEN).doubleValue();
    return Math.abs(decimal - time) <= ROUND_OFF_ULPS * Math.ulp(size) ? decimal : time;
  }
}
