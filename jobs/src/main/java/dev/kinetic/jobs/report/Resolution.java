package dev.kinetic.jobs.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * How much of each table a page holds. Nothing here depends on the count of agents or of steps.
 *
 * @param points the most points of a curve
 * @param frames the most times of a heat map
 * @param bins the most bins of a histogram
 * @param agents the most agents of a swarm, which is kept at a third of the frames
 */
record Resolution(int points, int frames, int bins, int agents) {
  static final Resolution FINEST = new Resolution(600, 101, 256, 300);

  /** About half the data. */
  Resolution coarser() {
    return new Resolution(
        Math.max(2, points / 2),
        Math.max(6, frames * 7 / 10),
        Math.max(2, bins * 7 / 10),
        Math.max(2, agents * 7 / 10));
  }

  /**
   * At most so many of the indices under {@code count}, with the first and the last. They lie
   * closer at the start, since a controlled population does most of its moving there.
   */
  static Set<Integer> pick(int count, int most) {
    Set<Integer> picked = new HashSet<>();
    for (int k = 0; k < Math.min(count, most); k++) {
      double share = k / (most - 1.0);
      picked.add(
          count <= most
              ? k
              : Math.max(k, (int) Math.round((count - 1) * share * (0.1 + 0.9 * share))));
    }
    return picked;
  }

  /** A value to the digits that a figure can show. */
  static double round(double value, int digits) {
    if (value == 0 || !Double.isFinite(value)) {
      return value;
    }
    // Up to 10²² a power of ten is exact, so the quotient prints as short. BigDecimal is slow.
    int shift = digits - 1 - (int) Math.floor(Math.log10(Math.abs(value)));
    if (shift < 0 || shift > 22) {
      return new BigDecimal(value).round(new MathContext(digits)).doubleValue();
    }
    double scale = Math.pow(10, shift);
    return Math.rint(value * scale) / scale;
  }

  /** Values to four digits of their spread, which keeps the shape of a swarm that is far away. */
  static List<Double> roundToSpread(List<Double> values) {
    DoubleSummaryStatistics seen = values.stream().mapToDouble(v -> v).summaryStatistics();
    double size = Math.max(seen.getMax(), -seen.getMin());
    double sharedDigits = Math.log10(size / (seen.getMax() - seen.getMin()));
    int digits = 4 + (sharedDigits > 0 ? (int) Math.min(4, Math.ceil(sharedDigits)) : 0);
    return values.stream().map(value -> round(value, digits)).toList();
  }

  /** A time, rounded alike in every table so that the page can match them. */
  static double roundTime(double time) {
    return round(time, 7);
  }
}
