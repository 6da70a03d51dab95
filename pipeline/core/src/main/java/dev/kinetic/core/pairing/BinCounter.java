package dev.kinetic.core.pairing;

import dev.kinetic.core.pairing.Sampling.Histogram;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Counts values into a histogram's bins. Arithmetic finds the bin of most, and those that rounding
 * could put on the wrong side of an edge are compared with the edge. For use by one thread.
 */
final class BinCounter {
  private static final int FRACTION_BITS = 20;

  /**
   * Adding this leaves a place in fixed point in the low bits, where a cast would not vectorise.
   */
  private static final double FIXED_POINT = 0x1.8p32;

  /** A value this many bins from an edge, or fewer, is compared with it. */
  private static final double MARGIN = 0x1p-17;

  /** With the margin added, these bits of a place are all zero only next to an edge. */
  private static final long FAR_FROM_EDGE = (1 << FRACTION_BITS) - 16;

  private final int bins;
  private final double[] edges;
  private final double scale;
  private final boolean resolvable;
  private final double[] places = new double[Tile.LANES];

  BinCounter(Histogram histogram) {
    bins = histogram.bins();
    edges = IntStream.rangeClosed(0, bins).mapToDouble(histogram::edge).toArray();
    // The last bin includes its upper edge.
    edges[bins] = Math.nextUp(edges[bins]);
    scale = bins / histogram.range().length();
    resolvable = 16 * Math.max(Math.ulp(edges[0]), Math.ulp(edges[bins])) * scale < MARGIN;
  }

  /** Adds the first n values, none of them NaN, to the counts. */
  void count(double[] values, int n, int[] counts) {
    if (!resolvable) {
      Arrays.stream(values, 0, n).forEach(value -> counts[search(value)]++);
      return;
    }
    locate(places, values, edges[0], scale, n);
    long inside = (long) bins << FRACTION_BITS;
    for (int i = 0; i < n; i++) {
      long place = Double.doubleToRawLongBits(places[i]) - Double.doubleToRawLongBits(FIXED_POINT);
      int edge = (int) (place >> FRACTION_BITS);
      if (place < 0 || place >= inside) {
        counts[values[i] < edges[0] ? 0 : values[i] < edges[bins] ? bins : bins + 1]++;
      } else if ((place & FAR_FROM_EDGE) != 0 || values[i] >= edges[edge]) {
        counts[edge + 1]++;
      } else {
        counts[edge]++;
      }
    }
  }

  /** Counts n values that lie between two bounds, if those share a bin. Says whether they do. */
  boolean countTogether(double least, double most, int n, int[] counts) {
    int bin = search(least);
    boolean together = least <= most && (bin > bins || most < edges[bin]);
    counts[bin] += together ? n : 0;
    return together;
  }

  private static void locate(double[] out, double[] values, double lower, double scale, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = (values[i] - lower) * scale + (FIXED_POINT + MARGIN);
    }
  }

  /** The count of edges that are at most the value. */
  private int search(double value) {
    int low = 0;
    int high = edges.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (edges[middle] <= value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
