package dev.kinetic.core.control;

import dev.kinetic.core.control.GainLaw.Gains;
import dev.kinetic.core.model.Interaction.Terms;
import dev.kinetic.core.model.PairBatch;
import java.util.Arrays;

/**
 * Exact gains when both agents have the same coefficients and no position enters. The pair's
 * difference and mean then move apart from each other, each as y' = y + h·(a·y + u) at the cost
 * q·y² + u², and each has the gain (1 + h·a)·Y/(1 + h·Y), where Y is the larger root of
 *
 * <pre>Y² − b·Y − q = 0,   b = h·q + a·(2 + h·a).</pre>
 *
 * <p>Every loop is free of branches, so that it vectorises.
 */
final class ScalarGains implements GainLaw.Kernel {
  private final Terms terms;
  private final double differenceWeight;
  private final double meanWeight;
  private final double[] rate = new double[PairBatch.CAPACITY];
  private final double[] halfDifferenceGain = new double[PairBatch.CAPACITY];
  private final double[] halfMeanGain = new double[PairBatch.CAPACITY];

  /** The weights are those of the two modes in the cost, over the control weight. */
  ScalarGains(Terms terms, double differenceWeight, double meanWeight) {
    this.terms = terms;
    this.differenceWeight = differenceWeight;
    this.meanWeight = meanWeight;
  }

  @Override
  public void gains(PairBatch pairs, Gains a, Gains b) {
    int n = pairs.size;
    PairBatch.Coefficients of = pairs.coefficientsA;
    halfDifferenceGain(pairs);
    if (terms.self() || meanWeight > 0) {
      solve(halfMeanGain, of.self, pairs.dt, meanWeight, n);
    }
    combine(a.own, halfMeanGain, 1, halfDifferenceGain, n);
    combine(a.other, halfMeanGain, -1, halfDifferenceGain, n);
    System.arraycopy(a.own, 0, b.own, 0, n);
    System.arraycopy(a.other, 0, b.other, 0, n);
    Arrays.fill(a.position, 0, n, 0);
    Arrays.fill(b.position, 0, n, 0);
  }

  /** An agent's whole gain, if the pair's mean needs none. The next call overwrites it. */
  double[] halfDifferenceGain(PairBatch pairs) {
    PairBatch.Coefficients of = pairs.coefficientsA;
    findDifferenceRate(rate, of.self, of.alignment, of.attraction, pairs.size);
    solve(halfDifferenceGain, rate, pairs.dt, differenceWeight, pairs.size);
    return halfDifferenceGain;
  }

  private static void solve(double[] halfGain, double[] a, double[] h, double q, int n) {
    if (q > 0) {
      solveWeighted(halfGain, a, h, q, n);
    } else {
      solveUnweighted(halfGain, a, h, n);
    }
  }

  /** Y = max(b, 0) + 2q / (|b| + √(b² + 4q)) has no cancellation for either sign of b. */
  private static void solveWeighted(double[] halfGain, double[] a, double[] h, double q, int n) {
    for (int i = 0; i < n; i++) {
      double b = h[i] * q + a[i] * (2 + h[i] * a[i]);
      double bottom = Math.abs(b) + Math.sqrt(b * b + 4 * q);
      double top = 0.5 * (b + Math.abs(b)) * bottom + 2 * q;
      halfGain[i] = top / (bottom + h[i] * top) * (0.5 * (1 + h[i] * a[i]));
    }
  }

  private static void solveUnweighted(double[] halfGain, double[] a, double[] h, int n) {
    for (int i = 0; i < n; i++) {
      double b = a[i] * (2 + h[i] * a[i]);
      double root = 0.5 * (b + Math.abs(b));
      halfGain[i] = root / (1 + h[i] * root) * (0.5 * (1 + h[i] * a[i]));
    }
  }

  /** Attraction comes here only in first order, where it is one more alignment. */
  private static void findDifferenceRate(
      double[] out, double[] self, double[] alignment, double[] attraction, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = self[i] - 2 * (alignment[i] + attraction[i]);
    }
  }

  private static void combine(double[] out, double[] x, double sign, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] + sign * y[i];
    }
  }
}
