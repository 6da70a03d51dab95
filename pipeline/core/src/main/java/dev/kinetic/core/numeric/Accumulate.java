package dev.kinetic.core.numeric;

import java.util.Arrays;

/** The loops of reverse passes, which add to the first n entries of a column. */
public final class Accumulate {
  private Accumulate() {}

  /** out += factor·x. */
  public static void scaled(double[] out, double factor, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      out[i] += factor * x[i];
    }
  }

  /** out += factor·x·y. */
  public static void product(double[] out, double factor, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] += factor * x[i] * y[i];
    }
  }

  /** out += factor·x/y. */
  public static void quotient(double[] out, double factor, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] += factor * x[i] / y[i];
    }
  }

  /** Sets the columns to zero. */
  public static void clear(double[][] columns, int n) {
    for (double[] column : columns) {
      Arrays.fill(column, 0, n, 0);
    }
  }
}
