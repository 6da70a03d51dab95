package dev.kinetic.core.meanfield;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import java.util.Arrays;

/**
 * A quantity of a pair, such as its drift or its control, for an agent at one node and a partner at
 * another. A partner's column is computed when it first carries mass.
 */
final class PairTable {
  /** Masses below this add nothing to a sum in double precision, so their nodes are skipped. */
  static final double NEGLIGIBLE_MASS = 1e-24;

  private static final double TIE_BREAK = 1e-7;

  /** Computes the quantity for the first agent of each pair. It may change the batch. */
  @FunctionalInterface
  interface Quantity {
    double[] of(PairBatch pairs);
  }

  private final Grid grid;
  private final Quantity quantity;
  private final double[] x;
  private final double[][] columns;
  private final boolean[] filled;
  private final PairBatch pairs = new PairBatch(new Shape(1, 1));
  private double strength;

  PairTable(Grid grid, double strength, Quantity quantity) {
    this.grid = grid;
    this.strength = strength;
    this.quantity = quantity;
    x = grid.coordinates();
    columns = new double[x.length][x.length];
    filled = new boolean[x.length];
  }

  /** Sets the time step that the pairs see. */
  void setStrength(double strength) {
    if (strength != this.strength) {
      this.strength = strength;
      Arrays.fill(filled, false);
    }
  }

  /** out(i) = Σⱼ quantity(i, j)·masses(j): each node's mean over its partners. */
  void average(double[] masses, double[] out) {
    Arrays.fill(out, 0);
    for (int partner = 0; partner < x.length; partner++) {
      if (masses[partner] > NEGLIGIBLE_MASS) {
        addScaled(out, masses[partner], column(partner));
      }
    }
  }

  /** The whole table by agent: {@code rows()[i][j]} is for an agent at i and a partner at j. */
  double[][] rows() {
    double[][] rows = new double[x.length][x.length];
    for (int partner = 0; partner < x.length; partner++) {
      double[] column = column(partner);
      for (int own = 0; own < x.length; own++) {
        rows[own][partner] = column[own];
      }
    }
    return rows;
  }

  /** out += factor·values. */
  static void addScaled(double[] out, double factor, double[] values) {
    for (int i = 0; i < out.length; i++) {
      out[i] += factor * values[i];
    }
  }

  private double[] column(int partner) {
    double[] column = columns[partner];
    if (!filled[partner]) {
      // Round-off must not decide a law such as r < 0.4 for nodes that are exactly so far apart.
      double nudge = TIE_BREAK * grid.spacing();
      fillRange(column, x[partner] - nudge, 0, partner);
      fillRange(column, x[partner] + nudge, partner + 1, x.length);
      column[partner] = withinOneNode(partner);
      filled[partner] = true;
    }
    return column;
  }

  private void fillRange(double[] column, double partnerAt, int from, int to) {
    for (int first = from; first < to; first += PairBatch.CAPACITY) {
      int count = Math.min(PairBatch.CAPACITY, to - first);
      System.arraycopy(x, first, pairs.a[0], 0, count);
      Arrays.fill(pairs.b[0], 0, count, partnerAt);
      System.arraycopy(evaluate(count), 0, column, first, count);
    }
  }

  // Two agents of one node stand for agents that are near each other, not on top of each other,
  // where a law such as 1/√r is infinite. So the partner is put a little to either side.
  private double withinOneNode(int node) {
    double offset = grid.spacing() / 4;
    double left = x[node] + (node == 0 ? offset : -offset);
    double right = x[node] + (node == grid.cells() ? -offset : offset);
    Arrays.fill(pairs.a[0], 0, 2, x[node]);
    pairs.b[0][0] = left;
    pairs.b[0][1] = right;
    double[] values = evaluate(2);
    return (values[0] + values[1]) / 2;
  }

  private double[] evaluate(int count) {
    pairs.size = count;
    Arrays.fill(pairs.dt, 0, count, strength);
    return quantity.of(pairs);
  }
}
