package dev.kinetic.core.pairing;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import java.util.Arrays;

/** The {@link Moments} of the tile that was measured last, and the bounds that they imply. */
final class TileMoments {
  /** What rounding, and squares too small to be stored, can hide from a bound. */
  private static final double RELATIVE_SLACK = 1e-12;

  private static final double ABSOLUTE_SLACK = 1e-150;

  final double[] values;

  private final Shape shape;
  private final double[] squares = new double[Tile.LANES];
  private double squaredMean;

  TileMoments(Shape shape) {
    this.shape = shape;
    values = new double[Moments.sums(shape.dimension())];
  }

  void measure(Tile tile, int n) {
    Arrays.fill(squares, 0, n, 0);
    squaredMean = 0;
    int axis = 0;
    for (; axis + 3 <= shape.dimension(); axis += 3) {
      measureThreeAxes(tile, axis, n);
    }
    for (; axis < shape.dimension(); axis++) {
      addSquaredDeviation(squares, driven(tile, axis), findMean(tile, axis, n), n);
    }
    values[Moments.COUNT] = n;
    values[Moments.DEVIATION] = Columns.sum(squares, n);
  }

  double mean(int axis) {
    return values[Moments.MEAN + axis];
  }

  double lengthOfMean() {
    return Math.sqrt(squaredMean);
  }

  /** No driven state is further than this from the mean. Not finite if one of them is not. */
  double radius() {
    double radius = Math.sqrt(values[Moments.DEVIATION]);
    return radius + RELATIVE_SLACK * (radius + lengthOfMean()) + ABSOLUTE_SLACK;
  }

  private double findMean(Tile tile, int axis, int n) {
    double mean = Columns.sum(driven(tile, axis), n) / n;
    values[Moments.MEAN + axis] = mean;
    squaredMean += mean * mean;
    return mean;
  }

  private double[] driven(Tile tile, int axis) {
    return tile.columns[shape.drivenOffset() + axis];
  }

  private void measureThreeAxes(Tile tile, int first, int n) {
    double meanX = findMean(tile, first, n);
    double meanY = findMean(tile, first + 1, n);
    double meanZ = findMean(tile, first + 2, n);
    double[] x = driven(tile, first);
    double[] y = driven(tile, first + 1);
    double[] z = driven(tile, first + 2);
    double[] out = squares;
    for (int i = 0; i < n; i++) {
      double dx = x[i] - meanX;
      double dy = y[i] - meanY;
      double dz = z[i] - meanZ;
      out[i] = out[i] + dx * dx + dy * dy + dz * dz;
    }
  }

  private static void addSquaredDeviation(double[] squares, double[] values, double mean, int n) {
    for (int i = 0; i < n; i++) {
      double deviation = values[i] - mean;
      squares[i] += deviation * deviation;
    }
  }
}
