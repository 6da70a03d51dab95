package dev.kinetic.core;

import java.util.Arrays;

/** The error measure of the reference files: ‖value − reference‖ / max(1, ‖reference‖). */
public final class Closeness {
  private Closeness() {}

  /** An error that is NaN counts as infinite. */
  public static double error(double[] value, double[] reference) {
    if (value.length != reference.length) {
      throw new AssertionError(value.length + " values, but expected " + reference.length);
    }
    double difference = 0;
    double size = 0;
    for (int i = 0; i < value.length; i++) {
      difference = Math.hypot(difference, value[i] - reference[i]);
      size = Math.hypot(size, reference[i]);
    }
    return Double.isNaN(difference) ? Double.POSITIVE_INFINITY : difference / Math.max(1, size);
  }

  public static double error(double[][] value, double[][] reference) {
    return error(flat(value), flat(reference));
  }

  private static double[] flat(double[][] rows) {
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
  }
}
