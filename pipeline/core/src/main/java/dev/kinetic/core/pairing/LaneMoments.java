package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Columns;
import java.util.Arrays;

/**
 * Gathers the {@link Moments} of one island at one step. Each lane has a sum of its own, which
 * vectorises and keeps a fixed order. Sums are taken about a <em>centre</em>, the first agent seen,
 * so they keep their digits however far the island is from the origin.
 */
final class LaneMoments {
  /** What rounding, and squares too small to be stored, can hide from a bound. */
  private static final double RELATIVE_SLACK = 1e-12;

  private static final double ABSOLUTE_SLACK = 1e-150;

  private final int firstColumn;
  private final double[] centre;
  private final double[][] sums;
  private final double[] squares = new double[Tile.LANES];
  private int count;
  private int lanes;
  private double deviation;
  private double centreLength;
  private double radius;

  LaneMoments(int firstColumn, int dimension) {
    this.firstColumn = firstColumn;
    centre = new double[dimension];
    sums = new double[dimension][Tile.LANES];
  }

  /** Adds two tiles of one size, or one tile if it is given twice. */
  void add(Tile a, Tile b) {
    int n = a.size;
    if (count == 0) {
      Arrays.setAll(centre, axis -> a.columns[firstColumn + axis][0]);
      centreLength = Math.sqrt(Columns.dot(centre, centre));
    }
    Arrays.fill(squares, 0, n, 0);
    for (int axis = 0; axis < centre.length; axis++) {
      double[] y = a.columns[firstColumn + axis];
      if (a == b) {
        addOne(sums[axis], squares, y, centre[axis], n);
      } else {
        addTwo(sums[axis], squares, y, b.columns[firstColumn + axis], centre[axis], n);
      }
    }
    double squared = Columns.sum(squares, n);
    count += a == b ? n : 2 * n;
    lanes = Math.max(lanes, n);
    deviation += squared;
    radius = Math.sqrt(squared);
  }

  double centre(int axis) {
    return centre[axis];
  }

  double centreLength() {
    return centreLength;
  }

  /** No agent of the last tiles is further from the centre. Not finite if one of them is not. */
  double radius() {
    return radius + RELATIVE_SLACK * (radius + centreLength) + ABSOLUTE_SLACK;
  }

  /** The moments of all that was added, after which this is empty. */
  Moments take() {
    double[] mean = new double[centre.length];
    for (int axis = 0; axis < mean.length; axis++) {
      double shift = Columns.sum(sums[axis], lanes) / count;
      Arrays.fill(sums[axis], 0, lanes, 0);
      mean[axis] = centre[axis] + shift;
      deviation -= count * shift * shift;
    }
    Moments moments = new Moments(count, mean, Math.max(0, deviation));
    count = 0;
    lanes = 0;
    deviation = 0;
    return moments;
  }

  private static void addOne(double[] sums, double[] squares, double[] y, double centre, int n) {
    for (int i = 0; i < n; i++) {
      sums[i] += y[i] - centre;
      squares[i] += (y[i] - centre) * (y[i] - centre);
    }
  }

  private static void addTwo(
      double[] sums, double[] squares, double[] y, double[] z, double centre, int n) {
    for (int i = 0; i < n; i++) {
      double first = y[i] - centre;
      double second = z[i] - centre;
      sums[i] += first + second;
      squares[i] += first * first + second * second;
    }
  }
}
