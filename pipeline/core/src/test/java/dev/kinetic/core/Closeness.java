package dev.kinetic.core;

import java.util.Arrays;

/** How far values lie from their references. An error that is NaN counts as infinite. */
public final class Closeness {
  private Closeness() {}

  /** The measure of the reference files, which is absolute for a reference under norm 1. */
  public static double error(double[] value, double[] reference) {
    return error(value, reference, 1);
  }

  /** ‖value − reference‖ / max(floor, ‖reference‖). */
  public static double error(double[] value, double[] reference, double floor) {
    if (value.length != reference.length) {
      throw new AssertionError(value.length + " values, but expected " + reference.length);
    }
    double difference = 0;
    double size = 0;
    for (int i = 0; i < value.length; i++) {
      difference = Math.hypot(difference, value[i] - reference[i]);
      size = Math.hypot(size, reference[i]);
    }
    return Double.isNaN(difference) ? Double.POSITIVE_INFINITY : difference / Math.max(floor, size);
  }

  public static double error(double[][] value, double[][] reference) {
    return error(flat(value), flat(reference));
  }

  private static double[] flat(double[][] rows) {
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
  }
}
