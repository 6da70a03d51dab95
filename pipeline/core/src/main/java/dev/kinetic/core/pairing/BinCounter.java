package dev.kinetic.core.pairing;

import dev.kinetic.core.pairing.Sampling.Histogram;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Counts values into a histogram's bins. Arithmetic finds the bin of most, and those that rounding
 * could put on the wrong side of an edge are compared with the edge. For use by one thread.
 */
final class BinCounter {
  /** A value this many bins from an edge, or fewer, is compared with it. */
  private static final double MARGIN = 0x1p-20;

  /** Adding this rounds to a whole number in the low bits, where a cast would not vectorise. */
  private static final double TO_LOW_BITS = 0x1.8p52;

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
    place(places, values, edges[0], scale, bins + 0.5, n);
    roundToBins(places, n);
    for (int i = countWhileClear(places, n, counts); i < n; i++) {
      int bin = lowBits(places[i]);
      counts[bin < counts.length ? bin : nextToEdge(values[i])]++;
    }
  }

  /** Counts n values that lie between two bounds, if those share a bin. Says whether they do. */
  boolean countTogether(double least, double most, int n, int[] counts) {
    int bin = search(least);
    boolean together = least <= most && (bin > bins || most < edges[bin]);
    counts[bin] += together ? n : 0;
    return together;
  }

  /** Writes each value in units of bins. One that is outside gets the middle of an open bin. */
  private static void place(
      double[] out, double[] values, double lower, double scale, double top, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.min(Math.max((values[i] - lower) * scale, -0.5), top);
    }
  }

  /** Leaves each one's bin in the low bits, or a far higher number if it is next to an edge. */
  private static void roundToBins(double[] places, int n) {
    for (int i = 0; i < n; i++) {
      double most = (places[i] + (0.5 + MARGIN)) + TO_LOW_BITS;
      double least = (places[i] + (0.5 - MARGIN)) + TO_LOW_BITS;
      places[i] = most + (most - least) * 0x1p30;
    }
  }

  /** Most tiles have no such value, and a loop without that case takes half the time. */
  private static int countWhileClear(double[] places, int n, int[] counts) {
    for (int i = 0; i < n; i++) {
      int bin = lowBits(places[i]);
      if (bin < 0 || bin >= counts.length) {
        return i;
      }
      counts[bin]++;
    }
    return n;
  }

  private static int lowBits(double place) {
    return (int) Double.doubleToRawLongBits(place);
  }

  private int nextToEdge(double value) {
    int edge = (int) ((value - edges[0]) * scale + 0.5);
    return value < edges[edge] ? edge : edge + 1;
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
