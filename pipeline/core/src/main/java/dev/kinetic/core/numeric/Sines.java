package dev.kinetic.core.numeric;

/**
 * Sines and cosines of a column, within 3·10⁻¹⁶ of {@link StrictMath}'s at a fraction of its time.
 * The polynomials are those of fdlibm, in loops without branches, which vectorise. For use by one
 * thread. Internal to Kinetic.
 */
public final class Sines {
  private static final double TWO_OVER_PI = 0.6366197723675814;
  private static final double HALF_PI_HEAD = 1.5707963267341256;
  private static final double HALF_PI_TAIL = 6.077100506506192e-11;

  /** Beyond this, the two parts of π/2 have too few digits. */
  private static final double LARGEST = 1e5;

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

  /** x = turns·π/2 + a rest of at most π/4 in size. */
  private final double[] turns;

  private final double[] rest;

  /** For columns of up to this length. */
  public Sines(int capacity) {
    turns = new double[capacity];
    rest = new double[capacity];
  }

  /** Fills the first n entries of two columns, neither of which is x. */
  public void evaluate(double[] sines, double[] cosines, double[] x, int n) {
    reduce(turns, rest, x, n);
    sineSeries(sines, rest, n);
    cosineSeries(cosines, rest, n);
    rotate(sines, cosines, turns, n);
    findExcess(rest, x, n);
    if (Columns.sum(rest, n) != 0) {
      for (int i = 0; i < n; i++) {
        sines[i] = rest[i] == 0 ? sines[i] : StrictMath.sin(x[i]);
        cosines[i] = rest[i] == 0 ? cosines[i] : StrictMath.cos(x[i]);
      }
    }
  }

  private static void reduce(double[] turns, double[] rest, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      double whole = Math.rint(x[i] * TWO_OVER_PI);
      turns[i] = whole;
      rest[i] = (x[i] - whole * HALF_PI_HEAD) - whole * HALF_PI_TAIL;
    }
  }

  private static void sineSeries(double[] out, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      double z = x[i] * x[i];
      out[i] = x[i] + z * x[i] * (S1 + z * (S2 + z * (S3 + z * (S4 + z * (S5 + z * S6)))));
    }
  }

  private static void cosineSeries(double[] out, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      double z = x[i] * x[i];
      out[i] = 1 - z * (0.5 - z * (C1 + z * (C2 + z * (C3 + z * (C4 + z * (C5 + z * C6))))));
    }
  }

  /** The angle-sum formulas. The sine and the cosine of whole turns are 0, 1 or −1. */
  private static void rotate(double[] sines, double[] cosines, double[] turns, int n) {
    for (int i = 0; i < n; i++) {
      double quadrant = turns[i] - 4 * Math.rint(0.25 * turns[i]);
      double turnCosine = 1 - Math.abs(quadrant);
      double turnSine = quadrant * (1 + turnCosine);
      double s = sines[i];
      double c = cosines[i];
      sines[i] = turnCosine * s + turnSine * c;
      cosines[i] = turnCosine * c - turnSine * s;
    }
  }

  private static void findExcess(double[] out, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      double over = Math.abs(x[i]) - LARGEST;
      out[i] = over + Math.abs(over);
    }
  }
}
