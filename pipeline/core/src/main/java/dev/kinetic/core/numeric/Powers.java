package dev.kinetic.core.numeric;

import java.util.Arrays;

/** Raises a column to a fixed power. Internal to Kinetic. */
public final class Powers {
  /** Each multiplication adds a rounding error, so higher powers are left to StrictMath. */
  private static final double MAX_MULTIPLIED = 8;

  private Powers() {}

  /**
   * out = base^exponent, for two different arrays. Small multiples of 1/4 take only products and
   * square roots, which vectorise.
   */
  public static void raise(double[] out, double[] base, double exponent, int n) {
    double size = Math.abs(exponent);
    if (size > MAX_MULTIPLIED || Math.rint(4 * size) != 4 * size) {
      for (int i = 0; i < n; i++) {
        out[i] = StrictMath.pow(base[i], exponent);
      }
      return;
    }
    int factors = (int) size;
    int quarters = (int) (4 * size) % 4;
    if (quarters != 0) {
      raiseToQuarters(out, base, quarters, n);
    } else if (factors > 0) {
      System.arraycopy(base, 0, out, 0, n);
      factors--;
    } else {
      Arrays.fill(out, 0, n, 1);
    }
    for (; factors > 0; factors--) {
      Columns.multiply(out, out, base, n);
    }
    if (exponent < 0) {
      invert(out, n);
    }
  }

  private static void raiseToQuarters(double[] out, double[] base, int quarters, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.sqrt(base[i]);
    }
    if (quarters == 1) {
      for (int i = 0; i < n; i++) {
        out[i] = Math.sqrt(out[i]);
      }
    } else if (quarters == 3) {
      for (int i = 0; i < n; i++) {
        out[i] *= Math.sqrt(out[i]);
      }
    }
  }

  private static void invert(double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = 1 / out[i];
    }
  }
}
