package dev.kinetic.core.policy;

import dev.kinetic.core.numeric.Columns;
import java.io.Serializable;
import java.util.List;

/** Where the values of one column lie. */
record Extent(double mean, double spread) implements Serializable {
  private static final double ROUND_OFF = 1e-11;

  /** The mean and the standard deviation of all values in some arrays. */
  static Extent of(List<double[]> arrays) {
    double count = 0;
    double sum = 0;
    for (double[] values : arrays) {
      count += values.length;
      sum += Columns.sum(values, values.length);
    }
    double mean = sum / count;
    double squares = 0;
    for (double[] values : arrays) {
      for (double value : values) {
        squares += (value - mean) * (value - mean);
      }
    }
    return new Extent(mean, Math.sqrt(squares / count));
  }

  /** That of all the values of some equally large parts. */
  static Extent pooled(List<Extent> parts) {
    double mean = parts.stream().mapToDouble(Extent::mean).sum() / parts.size();
    double squares = 0;
    for (Extent part : parts) {
      squares += part.spread * part.spread + (part.mean - mean) * (part.mean - mean);
    }
    return new Extent(mean, Math.sqrt(squares / parts.size()));
  }

  /** Whether it varies by more than round-off. */
  boolean varies() {
    return spread > ROUND_OFF * Math.abs(mean);
  }

  /** The same mean, with at least this spread. */
  Extent atLeast(double least) {
    return new Extent(mean, Math.max(spread, least));
  }
}
