package dev.kinetic.spark.calibrate;

import dev.kinetic.core.numeric.Interval;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The ranges that the fitted scenario gets under {@code uncertain}. They are the intervals, which
 * are symmetric, and so may reach where the model breaks down, as a length does below 0.
 */
final class Ranges {
  /** Where the residuals are ten times the rates themselves, the model has broken down. */
  private static final double BROKEN = 100;

  private static final int MOST_HALVINGS = 20;

  private final Likelihood likelihood;
  private final double[] values;
  private final Sums fit;

  Ranges(Likelihood likelihood, double[] values) {
    this.likelihood = likelihood;
    this.values = values;
    fit = likelihood.at(values, new double[0]).total();
  }

  /** An open parameter gets none, since no policy could hold across its interval. */
  Map<String, Interval> of(Estimates estimates, Consumer<String> warnings) {
    Map<String, Interval> ranges = new LinkedHashMap<>();
    for (int k = 0; k < values.length; k++) {
      String name = likelihood.unknowns().names().get(k);
      if (estimates.open().contains(name)) {
        warnings.accept(
            "fitted.conf gives no range for "
                + name
                + "; put one under uncertain, from what else you know");
        continue;
      }
      double margin = estimates.margin(k);
      Interval range = new Interval(soundEnd(k, -margin), soundEnd(k, margin));
      if (range.lower() > values[k] - margin || range.upper() < values[k] + margin) {
        warnings.accept(
            "the model breaks down within the interval of "
                + name
                + ", so fitted.conf has a narrower range");
      }
      if (range.length() > 0) {
        ranges.put(name, range);
      }
    }
    return ranges;
  }

  private double soundEnd(int k, double margin) {
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      double end = values[k] + Math.scalb(margin, -halvings);
      // A divisor does its worst just past 0.
      if (isSound(k, end) && (end * values[k] > 0 || isSound(k, end / 100))) {
        return end;
      }
    }
    return values[k];
  }

  private boolean isSound(int k, double value) {
    double[] moved = values.clone();
    moved[k] = value;
    Trial trial = likelihood.at(moved, new double[0]);
    return trial.isFinite()
        && trial.total().errors <= BROKEN * Math.max(fit.errors, fit.squaredRates);
  }
}
