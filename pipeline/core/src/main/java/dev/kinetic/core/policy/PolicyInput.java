package dev.kinetic.core.policy;

import dev.kinetic.core.network.Panels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/**
 * One input of a policy. The layers see (value − mean)·factor.
 *
 * @param source {@link #TIME}, the name of a column of an agent's row, or a formula
 * @param axis that on whose output the gain schedule lets it act, from 0, or {@link #NO_AXIS}. It
 *     is also the present axis of a formula in x or v.
 * @param period 0 if the value is the source itself. Else it is cos(2π·(source/period − phase)).
 * @param phase 0 for a cosine, and 1/4 for a sine
 */
public record PolicyInput(
    String source,
    boolean isFormula,
    int axis,
    double period,
    double phase,
    double mean,
    double factor)
    implements Serializable {
  /** The source that is the time. */
  public static final String TIME = "t";

  public static final int NO_AXIS = -1;

  private static final Pattern COORDINATE = Pattern.compile("[xv][1-9][0-9]{0,2}");

  /** The time or a column, as it is. A coordinate has its axis in its name. */
  public static PolicyInput column(String name) {
    int axis =
        COORDINATE.matcher(name).matches() ? Integer.parseInt(name.substring(1)) - 1 : NO_AXIS;
    return new PolicyInput(name, false, axis, 0, 0, 0, 1);
  }

  public static PolicyInput formula(String text, int axis) {
    return new PolicyInput(text, true, axis, 0, 0, 0, 1);
  }

  /** The time, which the layers see as −1 at the start and 1 at the horizon. */
  static PolicyInput time(double horizon) {
    return column(TIME).scaled(horizon / 2, 2 / horizon);
  }

  /** A coordinate on a circle, as its cosine and its sine. */
  static List<PolicyInput> circle(String source, double period) {
    return List.of(column(source).asWave(period, 0), column(source).asWave(period, 0.25));
  }

  public PolicyInput scaled(double newMean, double newFactor) {
    return new PolicyInput(source, isFormula, axis, period, phase, newMean, newFactor);
  }

  public PolicyInput asWave(double newPeriod, double newPhase) {
    return new PolicyInput(source, isFormula, axis, newPeriod, newPhase, mean, factor);
  }

  boolean isTime() {
    return !isFormula && source.equals(TIME);
  }

  public boolean hasAxis() {
    return axis != NO_AXIS;
  }

  /** Writes what the layers see of n values to a panel's row. */
  void encode(double[] values, int from, int n, float[] panel, int row) {
    int at = row * Panels.AGENTS;
    if (period == 0 && Arrays.equals(values, from, from + n - 1, values, from + 1, from + n)) {
      // Such as the time, or a mean. Java does not vectorise the conversion below.
      Arrays.fill(panel, at, at + n, (float) ((values[from] - mean) * factor));
    } else if (period == 0) {
      for (int i = 0; i < n; i++) {
        panel[at + i] = (float) ((values[from + i] - mean) * factor);
      }
    } else {
      for (int i = 0; i < n; i++) {
        panel[at + i] = (float) ((cosine(values[from + i] / period - phase) - mean) * factor);
      }
    }
    // The gradient adds up the whole row, so nothing stale may stay in it.
    Arrays.fill(panel, at + n, at + Panels.AGENTS, 0);
  }

  /** Turns the derivative by what the layers saw into one by the source, and adds that. */
  void pullBack(double[] values, int from, int n, double[] bySeen, double[] bySource) {
    if (period == 0) {
      for (int i = 0; i < n; i++) {
        bySource[from + i] += factor * bySeen[i];
      }
    } else {
      double steepness = 2 * Math.PI * factor / period;
      for (int i = 0; i < n; i++) {
        bySource[from + i] +=
            steepness * cosine(values[from + i] / period - phase + 0.25) * bySeen[i];
      }
    }
  }

  /** cos(2π·turns) to 10⁻⁹, in plain arithmetic: Math.cos differs between processors. */
  private static double cosine(double turns) {
    double z = 2 * Math.PI * (0.25 - Math.abs(turns - Math.rint(turns)));
    double q = z * z;
    double tail = 1.0 / 362_880 - q * (1.0 / 39_916_800 - q * (1.0 / 6_227_020_800L));
    return z * (1 - q * (1.0 / 6 - q * (1.0 / 120 - q * (1.0 / 5040 - q * tail))));
  }
}
