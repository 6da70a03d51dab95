package dev.kinetic.core.numeric;

/**
 * Exponentials of a column, with the very bits of {@link StrictMath} at a fraction of its time. The
 * arithmetic is that of fdlibm. For use by one thread. Internal to Kinetic.
 */
public final class Exponentials {
  private static final double ONE_OVER_LN2 = 0x1.71547652b82fep0;
  private static final double LN2_HEAD = 0x1.62e42feep-1;
  private static final double LN2_TAIL = 0x1.a39ef35793c76p-33;

  private static final double P1 = 0x1.555555555553ep-3;
  private static final double P2 = -0x1.6c16c16bebd93p-9;
  private static final double P3 = 0x1.1566aaf25de2cp-14;
  private static final double P4 = -0x1.bbd41c5d26bf1p-20;
  private static final double P5 = 0x1.6376972bea4dp-25;

  /** Adding this leaves a whole number in the low bits, where a cast would not vectorise. */
  private static final double TO_LOW_BITS = 0x1.8p52;

  /** x = doublings·ln 2 + a rest of at most ln 2 / 2. */
  private final double[] doublings;

  private final double[] flags;

  /** For columns of up to this length. */
  public Exponentials(int capacity) {
    doublings = new double[capacity];
    flags = new double[capacity];
  }

  /** Fills the first n entries of a column that is not x. */
  public void evaluate(double[] out, double[] x, int n) {
    reduce(doublings, flags, x, n);
    series(out, doublings, x, n);
    finish(out, doublings, x, n);
    for (int i = 0; i < n; i++) {
      long exponent = Double.doubleToRawLongBits(doublings[i] + TO_LOW_BITS) << 52;
      out[i] = Double.longBitsToDouble(Double.doubleToRawLongBits(out[i]) + exponent);
    }
    if (Columns.sum(flags, n) != 0) {
      mendExceptions(out, x, flags, n);
    }
  }

  /**
   * Flags what fdlibm treats apart: a huge or a tiny x, and one whose doublings are a close call.
   */
  private static void reduce(double[] doublings, double[] flags, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      double exact = x[i] * ONE_OVER_LN2;
      double whole = Math.rint(exact);
      double close = Math.abs(exact - whole) - 0.49999;
      double huge = Math.abs(exact) - 1000;
      double tiny = 0x1p-27 - Math.abs(exact);
      doublings[i] = whole;
      flags[i] = (close + Math.abs(close)) + (huge + Math.abs(huge)) + (tiny + Math.abs(tiny));
    }
  }

  private static void series(double[] out, double[] doublings, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      double rest = (x[i] - doublings[i] * LN2_HEAD) - doublings[i] * LN2_TAIL;
      double t = rest * rest;
      out[i] = rest - t * (P1 + t * (P2 + t * (P3 + t * (P4 + t * P5))));
    }
  }

  private static void finish(double[] series, double[] doublings, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      double head = x[i] - doublings[i] * LN2_HEAD;
      double tail = doublings[i] * LN2_TAIL;
      series[i] = 1 - ((tail - (head - tail) * series[i] / (2 - series[i])) - head);
    }
  }

  private static void mendExceptions(double[] out, double[] x, double[] flags, int n) {
    for (int i = 0; i < n; i++) {
      if (flags[i] != 0) {
        out[i] = StrictMath.exp(x[i]);
      }
    }
  }
}
