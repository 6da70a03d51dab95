package dev.kinetic.core.simd;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A network's matrix products. {@code core.network.Panels} defines them and holds their plain
 * twins. Each keeps eight sums in registers, which fits the sixteen of AVX2.
 */
public final class VectorPanels {
  /** The agents in a panel. */
  public static final int AGENTS = 128;

  /** The running sums kept for each weight's gradient. */
  public static final int STRANDS = 16;

  private static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.length() > STRANDS
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int LANES = FLOATS.length();

  /**
   * JDK 17 boxes a vector for a call of its methods unless it knows its class, and a short run
   * compiles these loops before a profile tells it. A cast to this constant does.
   */
  private static final Class<? extends FloatVector> EXACT = FloatVector.zero(FLOATS).getClass();

  private VectorPanels() {}

  /** Four rows of sums from {@code to} on, for all agents, with the weights from {@code at} on. */
  public static void weighFour(float[] out, int to, float[] x, int inputs, float[] w, int at) {
    for (int i = 0; i < AGENTS; i += 2 * LANES) {
      FloatVector a0 = FloatVector.broadcast(FLOATS, w[at]);
      FloatVector b0 = FloatVector.broadcast(FLOATS, w[at + 1]);
      FloatVector c0 = FloatVector.broadcast(FLOATS, w[at + 2]);
      FloatVector d0 = FloatVector.broadcast(FLOATS, w[at + 3]);
      FloatVector a1 = a0;
      FloatVector b1 = b0;
      FloatVector c1 = c0;
      FloatVector d1 = d0;
      for (int k = 0; k < inputs; k++) {
        FloatVector x0 = EXACT.cast(FloatVector.fromArray(FLOATS, x, k * AGENTS + i));
        FloatVector x1 = EXACT.cast(FloatVector.fromArray(FLOATS, x, k * AGENTS + i + LANES));
        FloatVector a = FloatVector.broadcast(FLOATS, w[at + 4 * k + 4]);
        a0 = x0.fma(a, a0);
        a1 = x1.fma(a, a1);
        FloatVector b = FloatVector.broadcast(FLOATS, w[at + 4 * k + 5]);
        b0 = x0.fma(b, b0);
        b1 = x1.fma(b, b1);
        FloatVector c = FloatVector.broadcast(FLOATS, w[at + 4 * k + 6]);
        c0 = x0.fma(c, c0);
        c1 = x1.fma(c, c1);
        FloatVector d = FloatVector.broadcast(FLOATS, w[at + 4 * k + 7]);
        d0 = x0.fma(d, d0);
        d1 = x1.fma(d, d1);
      }
      EXACT.cast(a0).intoArray(out, to + i);
      EXACT.cast(a1).intoArray(out, to + i + LANES);
      EXACT.cast(b0).intoArray(out, to + AGENTS + i);
      EXACT.cast(b1).intoArray(out, to + AGENTS + i + LANES);
      EXACT.cast(c0).intoArray(out, to + 2 * AGENTS + i);
      EXACT.cast(c1).intoArray(out, to + 2 * AGENTS + i + LANES);
      EXACT.cast(d0).intoArray(out, to + 3 * AGENTS + i);
      EXACT.cast(d1).intoArray(out, to + 3 * AGENTS + i + LANES);
    }
  }

  /** Adds a multiple of one row to another. It rounds the product, as a plain loop does. */
  public static void addRow(float[] out, int to, float[] x, int from, float factor) {
    for (int i = 0; i < AGENTS; i += LANES) {
      FloatVector product = EXACT.cast(FloatVector.fromArray(FLOATS, x, from + i)).mul(factor);
      EXACT
          .cast(EXACT.cast(product).add(FloatVector.fromArray(FLOATS, out, to + i)))
          .intoArray(out, to + i);
    }
  }

  /** Adds the products of four rows of y, from {@code row} on, with two of x to eight sums. */
  public static void correlateEight(
      float[] sums, int at, float[] y, int row, float[] x, int column) {
    for (int strand = 0; strand < STRANDS; strand += LANES) {
      int to = at + strand;
      FloatVector a0 = FloatVector.fromArray(FLOATS, sums, to);
      FloatVector b0 = FloatVector.fromArray(FLOATS, sums, to + STRANDS);
      FloatVector c0 = FloatVector.fromArray(FLOATS, sums, to + 2 * STRANDS);
      FloatVector d0 = FloatVector.fromArray(FLOATS, sums, to + 3 * STRANDS);
      FloatVector a1 = FloatVector.fromArray(FLOATS, sums, to + 4 * STRANDS);
      FloatVector b1 = FloatVector.fromArray(FLOATS, sums, to + 5 * STRANDS);
      FloatVector c1 = FloatVector.fromArray(FLOATS, sums, to + 6 * STRANDS);
      FloatVector d1 = FloatVector.fromArray(FLOATS, sums, to + 7 * STRANDS);
      for (int i = strand; i < AGENTS; i += STRANDS) {
        FloatVector x0 = EXACT.cast(FloatVector.fromArray(FLOATS, x, column + i));
        FloatVector x1 = EXACT.cast(FloatVector.fromArray(FLOATS, x, column + AGENTS + i));
        FloatVector a = FloatVector.fromArray(FLOATS, y, row + i);
        a0 = x0.fma(a, a0);
        a1 = x1.fma(a, a1);
        FloatVector b = FloatVector.fromArray(FLOATS, y, row + AGENTS + i);
        b0 = x0.fma(b, b0);
        b1 = x1.fma(b, b1);
        FloatVector c = FloatVector.fromArray(FLOATS, y, row + 2 * AGENTS + i);
        c0 = x0.fma(c, c0);
        c1 = x1.fma(c, c1);
        FloatVector d = FloatVector.fromArray(FLOATS, y, row + 3 * AGENTS + i);
        d0 = x0.fma(d, d0);
        d1 = x1.fma(d, d1);
      }
      EXACT.cast(a0).intoArray(sums, to);
      EXACT.cast(b0).intoArray(sums, to + STRANDS);
      EXACT.cast(c0).intoArray(sums, to + 2 * STRANDS);
      EXACT.cast(d0).intoArray(sums, to + 3 * STRANDS);
      EXACT.cast(a1).intoArray(sums, to + 4 * STRANDS);
      EXACT.cast(b1).intoArray(sums, to + 5 * STRANDS);
      EXACT.cast(c1).intoArray(sums, to + 6 * STRANDS);
      EXACT.cast(d1).intoArray(sums, to + 7 * STRANDS);
    }
  }
}
