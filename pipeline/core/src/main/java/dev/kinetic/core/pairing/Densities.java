package dev.kinetic.core.pairing;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.pairing.Sampling.Histogram;

/**
 * Counts tiles into histograms. Near consensus a whole tile lies in one bin, which its moments show
 * without a look at its agents. For use by one thread.
 */
final class Densities {
  private final Shape shape;
  private final Histogram[] histograms;
  private final BinCounter[] counters;
  private final double[] speeds = new double[Tile.LANES];

  Densities(Shape shape, Sampling sampling) {
    this.shape = shape;
    histograms = sampling.histograms().toArray(Histogram[]::new);
    counters = sampling.histograms().stream().map(BinCounter::new).toArray(BinCounter[]::new);
  }

  /** Adds a tile that was just added to the moments to the counts of each histogram. */
  void count(Tile tile, int n, LaneMoments moments, int[][] counts) {
    for (int index = 0; index < counts.length; index++) {
      int column = histograms[index].column();
      if (!countTogether(column, moments, n, counters[index], counts[index])) {
        counters[index].count(values(tile, column, n), n, counts[index]);
      }
    }
  }

  private boolean countTogether(
      int column, LaneMoments moments, int n, BinCounter counter, int[] counts) {
    double radius = moments.radius();
    if (column == Histogram.SPEED) {
      double speed = moments.centreLength();
      return counter.countTogether(Math.max(0, speed - radius), speed + radius, n, counts);
    }
    if (column < shape.drivenOffset() || column >= shape.width()) {
      return false;
    }
    double centre = moments.centre(column - shape.drivenOffset());
    return counter.countTogether(centre - radius, centre + radius, n, counts);
  }

  private double[] values(Tile tile, int column, int n) {
    if (column != Histogram.SPEED) {
      return tile.columns[column];
    }
    Columns.squaredNorm(speeds, tile.columns, shape.drivenOffset(), shape.width(), n);
    Columns.squareRoot(speeds, n);
    return speeds;
  }
}
