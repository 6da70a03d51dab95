package dev.kinetic.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Sets a pairing scheme's results beside those of a fresh matching at every step, seed by seed. */
final class Bias {
  private Bias() {}

  /** Two cells in percent: the deviation over seeds, and the mean gap with its standard error. */
  static <R> String compare(List<R> results, List<R> literal, ToDoubleFunction<R> of) {
    DescriptiveStatistics values = new DescriptiveStatistics();
    DescriptiveStatistics gaps = new DescriptiveStatistics();
    for (int seed = 0; seed < results.size(); seed++) {
      values.addValue(of.applyAsDouble(results.get(seed)));
      gaps.addValue(of.applyAsDouble(results.get(seed)) - of.applyAsDouble(literal.get(seed)));
    }
    double percent = 100 / values.getMean();
    return String.format(
        Locale.ROOT,
        "%.2f%% | %+.3f ± %.3f",
        percent * values.getStandardDeviation(),
        percent * gaps.getMean(),
        percent * gaps.getStandardDeviation() / Math.sqrt(results.size()));
  }
}
