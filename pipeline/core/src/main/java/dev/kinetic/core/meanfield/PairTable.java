package dev.kinetic.core.meanfield;

import dev.kinetic.core.numeric.Accumulate;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A quantity that sees the partner, for every pair of nodes. A partner's column is computed when it
 * first carries mass, and again when the quantity has changed with the time.
 */
final class PairTable implements Field {
  private static final double TIE_BREAK = 1e-7;

  /** The most numbers that are kept for a run of steps: 128 MB. */
  private static final long MOST_KEPT = 1 << 24;

  private final NodePairs pairs;
  private final IntUnaryOperator equalStep;
  private final Grid grid;
  private final double[] x;
  private Slice[] slices = new Slice[1];

  /** A table whose {@code equalStep} gives for each step the earliest with the same values. */
  PairTable(NodePairs pairs, IntUnaryOperator equalStep) {
    this.pairs = pairs;
    this.equalStep = equalStep;
    grid = pairs.grid;
    x = grid.coordinates();
  }

  @Override
  public void addMean(int step, double[] masses, double[] out) {
    Slice slice = slice(step);
    for (int partner = 0; partner < x.length; partner++) {
      if (masses[partner] > NEGLIGIBLE_MASS) {
        Accumulate.scaled(out, masses[partner], slice.column(partner), out.length);
      }
    }
  }

  @Override
  public void addInfluence(int step, double[] weights, double[] out) {
    double[][] rows = slice(step).rows();
    for (int own = 0; own < x.length; own++) {
      if (weights[own] != 0) {
        Accumulate.scaled(out, weights[own], rows[own], out.length);
      }
    }
  }

  private Slice slice(int step) {
    int run = pairs.terms.stepsOfARun;
    int kept = 2L * run * x.length * x.length <= MOST_KEPT ? run : 1;
    slices = slices.length == kept ? slices : Arrays.copyOf(slices, kept);
    int earliest = equalStep.applyAsInt(step);
    int place = earliest % slices.length;
    if (slices[place] == null) {
      slices[place] = new Slice();
    }
    slices[place].moveTo(earliest);
    return slices[place];
  }

  private void fill(int step, int partner, double[] column) {
    pairs.evaluate(step, own -> x[own], own -> partnerAt(own, partner, -1), column);
    // Where the partner could stand on either side of the agent, it does so half of the time.
    int[] ties = IntStream.range(0, x.length).filter(own -> direction(own, partner) == 0).toArray();
    double[] others = new double[ties.length];
    pairs.evaluate(step, tie -> x[ties[tie]], tie -> partnerAt(ties[tie], partner, 1), others);
    for (int tie = 0; tie < ties.length; tie++) {
      column[ties[tie]] = (column[ties[tie]] + others[tie]) / 2;
    }
  }

  private double partnerAt(int own, int partner, int side) {
    int direction = direction(own, partner);
    if (direction == 0 && 2 * Math.abs(partner - own) != grid.cells()) {
      // Two agents of one node are near each other, not on top of each other, where a law such as
      // 1/√r is infinite.
      return grid.isCircle() ? x[partner] + side * grid.spacing() / 4 : grid.beside(partner, side);
    }
    // Round-off must not decide a law such as r < 0.4 for nodes that are exactly so far apart.
    return x[partner] - (direction == 0 ? side : direction) * TIE_BREAK * grid.spacing();
  }

  /** The side on which the partner lies, or 0 at the agent's node and across a circle from it. */
  private int direction(int own, int partner) {
    if (!grid.isCircle()) {
      return Integer.signum(partner - own);
    }
    int ahead = Math.floorMod(partner - own, grid.cells());
    return ahead == 0 ? 0 : Integer.signum(grid.cells() - 2 * ahead);
  }

  /** The table at one step. Both layouts are kept, so that both products vectorise. */
  private final class Slice {
    private final double[][] columns = new double[x.length][x.length];
    private final boolean[] filled = new boolean[x.length];
    private double[][] rows = new double[0][];
    private boolean hasRows;
    private int step;

    void moveTo(int step) {
      if (step != this.step) {
        this.step = step;
        Arrays.fill(filled, false);
        hasRows = false;
      }
    }

    double[] column(int partner) {
      if (!filled[partner]) {
        fill(step, partner, columns[partner]);
        filled[partner] = true;
      }
      return columns[partner];
    }

    double[][] rows() {
      if (rows.length == 0) {
        rows = new double[x.length][x.length];
      }
      for (int partner = 0; !hasRows && partner < x.length; partner++) {
        double[] column = column(partner);
        for (int own = 0; own < x.length; own++) {
          rows[own][partner] = column[own];
        }
      }
      hasRows = true;
      return rows;
    }
  }
}
