package dev.kinetic.core.numeric;

/**
 * Sines and cosines of a column, with the very bits of {@link StrictMath} at a fraction of its
 * time. The arithmetic is that of fdlibm, which StrictMath is specified to match. Its branches
 * become products with 0 or 1, so that each loop vectorises. For use by one thread. Internal to
 * Kinetic.
 */
public final class Sines {
  private static final double TWO_OVER_PI = 0.6366197723675814;
  private static final double HALF_PI_HEAD = 1.5707963267341256;
  private static final double HALF_PI_TAIL = 6.077100506506192e-11;
  private static final double NEARLY_QUARTER_PI = 0.78539;

  private static final double S1 = -0.16666666666666632;
  private static final double S2 = 0.00833333333332249;
  private static final double S3 = -0.0001984126982985795;
  private static final double S4 = 2.7557313707070068e-06;
  private static final double S5 = -2.5050760253406863e-08;
  private static final double S6 = 1.58969099521155e-10;

  private static final double C1 = 0.0416666666666666;
  private static final double C2 = -0.001388888888887411;
  private static final double C3 = 2.480158728947673e-05;
  private static final double C4 = -2.7557314351390663e-07;
  private static final double C5 = 2.087572321298175e-09;
  private static final double C6 = -1.1359647557788195e-11;

  /** x = turns·π/2 + head + tail, where the head is at most π/4 in size. */
  private final double[] turns;

  private final double[] head;
  private final double[] tail;
  private final double[] sine;
  private final double[] cosine;
  private final double[] scratch;

  /** For columns of up to this length. */
  public Sines(int capacity) {
    turns = new double[capacity];
    head = new double[capacity];
    tail = new double[capacity];
    sine = new double[capacity];
    cosine = new double[capacity];
    scratch = new double[capacity];
  }

  /** Fills the first n entries of two columns, neither of which is x. */
  public void evaluate(double[] sines, double[] cosines, double[] x, int n) {
    reduce(turns, head, tail, x, n);
    sineWithTail(sine, scratch, head, tail, n);
    dropTailIfUnturned(sine, scratch, head, turns, n);
    cosineSeries(cosine, head, tail, n);
    findSplit(scratch, head, n);
    finishCosine(cosine, scratch, head, n);
    rotate(sines, cosines, sine, cosine, turns, n);
    flagExceptions(scratch, head, x, n);
    if (Columns.sum(scratch, n) != 0) {
      mendExceptions(sines, cosines, x, scratch, n);
    }
  }

  private static void reduce(double[] turns, double[] head, double[] tail, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      double whole = Math.rint(x[i] * TWO_OVER_PI);
      double rest = x[i] - whole * HALF_PI_HEAD;
      double correction = whole * HALF_PI_TAIL;
      turns[i] = whole;
      head[i] = rest - correction;
      tail[i] = (rest - (rest - correction)) - correction;
    }
  }

  private static void sineWithTail(
      double[] out, double[] series, double[] head, double[] tail, int n) {
    for (int i = 0; i < n; i++) {
      double x = head[i];
      double y = tail[i];
      double z = x * x;
      double r = S2 + z * (S3 + z * (S4 + z * (S5 + z * S6)));
      series[i] = r;
      out[i] = x - ((z * (0.5 * y - z * x * r) - y) - z * x * S1);
    }
  }

  private static void dropTailIfUnturned(
      double[] out, double[] series, double[] head, double[] turns, int n) {
    for (int i = 0; i < n; i++) {
      double x = head[i];
      double z = x * x;
      double isTurned = Math.ceil(Math.abs(turns[i]) * 0x1p-20);
      out[i] = isTurned * out[i] + (1 - isTurned) * (x + z * x * (S1 + z * series[i]));
    }
  }

  private static void cosineSeries(double[] out, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      double z = x[i] * x[i];
      out[i] = z * (z * (C1 + z * (C2 + z * (C3 + z * (C4 + z * (C5 + z * C6)))))) - x[i] * y[i];
    }
  }

  /**
   * What is taken off both 1 and x²/2, so that their difference rounds less. It is 0 under 0.3,
   * then a quarter of the first 21 bits of |x|, and 9/32 above 25/32.
   */
  private static void findSplit(double[] out, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      double size = Math.abs(x[i]);
      double isLarge = Math.floor(2 * size);
      double top = Math.floor(size * (0x1p22 - isLarge * 0x1p21)) * (0x1p-22 + isLarge * 0x1p-22);
      double isSplit = Math.floor(top + (1 - 0x1.33333p-2));
      double isCapped = Math.floor(top + (1 - 0.78125 - 0x1p-21));
      out[i] = (isSplit - isCapped) * top * 0.25 + isCapped * 0.28125;
    }
  }

  private static void finishCosine(double[] series, double[] split, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      series[i] = (1 - split[i]) - ((0.5 * (x[i] * x[i]) - split[i]) - series[i]);
    }
  }

  /** The angle-sum formulas. The sine and the cosine of whole turns are 0, 1 or −1. */
  private static void rotate(
      double[] sines, double[] cosines, double[] sine, double[] cosine, double[] turns, int n) {
    for (int i = 0; i < n; i++) {
      double quadrant = turns[i] - 4 * Math.rint(0.25 * turns[i]);
      double turnCosine = 1 - Math.abs(quadrant);
      double turnSine = quadrant * (1 + turnCosine);
      double s = sine[i];
      double c = cosine[i];
      sines[i] = turnCosine * s + turnSine * c;
      cosines[i] = turnCosine * c - turnSine * s;
    }
  }

  /** Zero unless the angle is huge, or next to a multiple of π/4, where fdlibm does more. */
  private static void flagExceptions(double[] out, double[] head, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      double size = Math.abs(head[i]);
      double over = size - NEARLY_QUARTER_PI;
      double under = (Math.abs(x[i]) * 0x1p-16 + 0x1p-100) - size;
      out[i] = (over + Math.abs(over)) + (under + Math.abs(under));
    }
  }

  private static void mendExceptions(
      double[] sines, double[] cosines, double[] x, double[] flags, int n) {
    for (int i = 0; i < n; i++) {
      if (flags[i] != 0) {
        sines[i] = x[i] == 0 ? x[i] : StrictMath.sin(x[i]);
        cosines[i] = x[i] == 0 ? 1 : StrictMath.cos(x[i]);
      }
    }
  }
}
