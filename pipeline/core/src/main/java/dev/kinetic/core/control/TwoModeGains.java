package dev.kinetic.core.control;

import dev.kinetic.core.control.GainLaw.Gains;
import dev.kinetic.core.model.PairBatch;

/**
 * Exact gains in closed form when no position enters: the 2×2 equation in the {@link Modes} δ and
 * m, by spectral factorisation. docs/riccati.md derives it.
 *
 * <p>With t = Δt/2 and the rates A, the control that gives a motion is D(s) = (I + tA)·s − A times
 * it. The closed loop is the stable F(s) = F₁·s + F₀ with F*F = D*D + (1 − t²s²)·Q. So U = F₁'F₁, V
 * = F₀'F₀ and the skew part of W = F₁'F₀ are known, and Cayley-Hamilton gives the rest of W.
 */
final class TwoModeGains implements GainLaw.Kernel {
  private final double qd;
  private final double qm;
  private final Modes modes = new Modes();

  /** The weights are those of the two modes in the cost, over the control weight. */
  TwoModeGains(double differenceWeight, double meanWeight) {
    qd = differenceWeight;
    qm = meanWeight;
  }

  @Override
  public void gains(PairBatch pairs, Gains a, Gains b) {
    for (int i = 0; i < pairs.size; i++) {
      modes.read(pairs, i);
      modes.mergePositionIntoDifference();
      replaceRatesWithGains(modes, 0.5 * pairs.dt[i]);
      modes.writeAsGains(a, b, i);
    }
  }

  private void replaceRatesWithGains(Modes a, double t) {
    double l11 = 1 + t * a.dd;
    double l12 = t * a.dm;
    double l21 = t * a.md;
    double l22 = 1 + t * a.mm;
    double leadSquare = l11 * l11 + l21 * l21;
    double u11 = leadSquare + t * t * qd;
    double u12 = l11 * l12 + l21 * l22;
    double u22 = l12 * l12 + l22 * l22 + t * t * qm;
    double rateSquare = a.dd * a.dd + a.md * a.md;
    double v11 = rateSquare + qd;
    double v12 = a.dd * a.dm + a.md * a.mm;
    double v22 = a.dm * a.dm + a.mm * a.mm + qm;
    double skew = a.md - a.dm;

    // det F = p2·s² + p1·s + p0. Sums of squared minors keep a pole near the circle accurate.
    double m0 = a.dd * a.mm - a.dm * a.md;
    double m1 = a.dd + a.mm + 2 * t * m0;
    double m2 = l11 * l22 - l12 * l21;
    double weighted0 = qd * v22 + qm * rateSquare;
    double weighted2 = qd * u22 + qm * leadSquare;
    double p0 = Math.sqrt(m0 * m0 + weighted0);
    double p2 = Math.sqrt(m2 * m2 + t * t * weighted2);
    double p1Squared = m1 * m1 + 2 * (p0 * p2 - m0 * m2) + t * t * weighted0 + weighted2;
    double p1 = Math.sqrt(p1Squared);

    double scale = 1 / (p1Squared + skew * skew);
    double w11 = scale * (p1 * (p2 * v11 + p0 * u11) + skew * (u11 * v12 - u12 * v11));
    double w12 = scale * (p1 * (p2 * v12 + p0 * u12) + skew * (u11 * v22 - u12 * v12 + p0 * p2));
    double w22 = scale * (p1 * (p2 * v22 + p0 * u22) + skew * (u12 * v22 - u22 * v12));
    double w21 = w12 - skew;

    // The closed loop's rates are −S⁻¹·G, with G = W + tV and S = U + t·(G + W').
    double g11 = w11 + t * v11;
    double g12 = w12 + t * v12;
    double g21 = w21 + t * v12;
    double g22 = w22 + t * v22;
    double s11 = u11 + t * (g11 + w11);
    double s12 = u12 + t * (g12 + w21);
    double s22 = u22 + t * (g22 + w22);
    double rootOfDeterminant = p2 + t * (p1 + t * p0);
    double inverse = 1 / (rootOfDeterminant * rootOfDeterminant);
    a.dd += inverse * (s22 * g11 - s12 * g21);
    a.dm += inverse * (s22 * g12 - s12 * g22);
    a.md += inverse * (s11 * g21 - s12 * g11);
    a.mm += inverse * (s11 * g22 - s12 * g12);
  }
}
