package dev.kinetic.core.control;

import dev.kinetic.core.control.GainLaw.Gains;
import dev.kinetic.core.model.PairBatch;

/**
 * Exact gains in second order with attraction: the 3×3 equation in the {@link Modes} z, δ and m, by
 * spectral factorisation. Unlike doubling, it takes no longer and loses no digits when a mode lies
 * near the unit circle, as one always does for distant or slow agents. docs/riccati.md derives it.
 *
 * <p>With t = Δt/2, the control that gives a motion (z, m) is D(s) times it. The columns of D are
 * the plane vectors a0 + a1·s + a2·s² and b0 + b1·s. The closed loop is the stable F, with columns
 * f and g of the same degrees, for which F*F = D*D + the cost of the state.
 */
final class ThreeModeGains implements GainLaw.Kernel {
  /**
   * The ε of Q + εI, whose limit is the strong solution. It moves a gain by ε^¼ at most, and keeps
   * an unseen mean on the unit circle from dividing zero by zero.
   */
  private static final double EPSILON = 1e-80;

  private final double qd;
  private final double qm;
  private final Modes modes = new Modes();
  private final StableCubic determinant = new StableCubic();

  /** The coefficients of b(−s)·a(s), which g(−s)·f(s) shares. */
  private final double[] cross = new double[4];

  /** The weights are those of δ and m in the cost, over the control weight. */
  ThreeModeGains(double differenceWeight, double meanWeight) {
    qd = differenceWeight;
    qm = meanWeight + EPSILON * differenceWeight;
  }

  @Override
  public void gains(PairBatch pairs, Gains a, Gains b) {
    for (int i = 0; i < pairs.size; i++) {
      modes.read(pairs, i);
      replaceRatesWithGains(modes, 0.5 * pairs.dt[i]);
      modes.writeAsGains(a, b, i);
    }
  }

  private void replaceRatesWithGains(Modes rates, double t) {
    double a0x = -rates.dz;
    double a0y = -rates.mz;
    double a1x = 2 * t * rates.dz - rates.dd;
    double a1y = 2 * t * rates.mz - rates.md;
    double a2x = 1 + t * (rates.dd - t * rates.dz);
    double a2y = t * (rates.md - t * rates.mz);
    double b0x = -rates.dm;
    double b0y = -rates.mm;
    double b1x = t * rates.dm;
    double b1y = 1 + t * rates.mm;
    double tt = t * t;
    double g0Squared = b0x * b0x + b0y * b0y + qm;
    double g1Squared = b1x * b1x + b1y * b1y + tt * qm;

    // |det F|² as a sum of squared minors, which keeps poles near the circle accurate.
    double m0 = a0x * b0y - a0y * b0x;
    double m1 = (a1x * b0y - a1y * b0x) + (a0x * b1y - a0y * b1x);
    double m2 = (a2x * b0y - a2y * b0x) + (a1x * b1y - a1y * b1x);
    double m3 = a2x * b1y - a2y * b1x;
    double weighted0 = qm * (a0x * a0x + a0y * a0y);
    double weighted1 = qm * (a1x * a1x + a1y * a1y - 2 * (a0x * a2x + a0y * a2y)) + qd * g0Squared;
    double weighted2 = qm * (a2x * a2x + a2y * a2y) + qd * g1Squared;
    determinant.factor(
        m0 * m0 + weighted0,
        m1 * m1 - 2 * m0 * m2 + weighted1 + tt * weighted0,
        m2 * m2 - 2 * m1 * m3 + weighted2 + tt * weighted1,
        m3 * m3 + tt * weighted2);

    cross[0] = a0x * b0x + a0y * b0y;
    cross[1] = (a1x * b0x + a1y * b0y) - (a0x * b1x + a0y * b1y);
    cross[2] = (a2x * b0x + a2y * b0y) - (a1x * b1x + a1y * b1y);
    cross[3] = -(a2x * b1x + a2y * b1y);
    subtractClosedLoop(rates, t, Math.sqrt(g0Squared), Math.sqrt(g1Squared));
  }

  /**
   * With plane vectors as complex numbers, g(s) = g0·e + g1·s for some |e| = 1, and f(s) =
   * (cross(s)·g(s) − i·det F(s)·g(−s)) / (g0² − g1²·s²). That f is a polynomial fixes e.
   */
  private void subtractClosedLoop(Modes rates, double t, double g0, double g1) {
    StableCubic p = determinant;
    double overG0 = 1 / g0;
    double overG1 = 1 / g1;
    double root = g0 * overG1;
    double crossAtRoot = cross[0] + root * (cross[1] + root * (cross[2] + root * cross[3]));
    double tangent = crossAtRoot / (p.p0 + root * (p.p1 + root * (p.p2 + root * p.p3)));
    double scale = 1 / (1 + tangent * tangent);
    double ex = (1 - tangent * tangent) * scale;
    double ey = -2 * tangent * scale;

    double f0x = (cross[0] * ex + p.p0 * ey) * overG0;
    double f0y = (cross[0] * ey - p.p0 * ex) * overG0;
    double f2x = -cross[3] * overG1;
    double f2y = -p.p3 * overG1;
    double f1x;
    double f1y;
    // Long division gives f1 from either end. Take the end with the smaller terms to cancel.
    if (root * root * (Math.abs(f2x) + Math.abs(f2y)) <= Math.abs(f0x) + Math.abs(f0y)) {
      f1x = -(root * (cross[3] * ex + p.p3 * ey) + cross[2]) * overG1;
      f1y = -(root * (cross[3] * ey - p.p3 * ex) + p.p2) * overG1;
    } else {
      f1x = (cross[1] * ex + p.p1 * ey + cross[0] * g1 * overG0) * overG0;
      f1y = (cross[1] * ey - p.p1 * ex + p.p0 * g1 * overG0) * overG0;
    }

    // Back in time steps, F's leading columns are (lx, ly) and (kx, ky). Divide by them.
    double lx = f2x + t * (f1x + t * f0x);
    double ly = f2y + t * (f1y + t * f0y);
    double g0x = g0 * ex;
    double g0y = g0 * ey;
    double kx = g1 + t * g0x;
    double ky = t * g0y;
    double inverse = 1 / (lx * ky - ly * kx);
    double dx = f1x + 2 * t * f0x;
    double dy = f1y + 2 * t * f0y;
    rates.dz += inverse * (ky * f0x - kx * f0y);
    rates.dd += inverse * (ky * dx - kx * dy);
    rates.dm += inverse * (ky * g0x - kx * g0y);
    rates.mz += inverse * (lx * f0y - ly * f0x);
    rates.md += inverse * (lx * dy - ly * dx);
    rates.mm += inverse * (lx * g0y - ly * g0x);
  }
}
