package dev.kinetic.spark.calibrate;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/** The fitted parameters with their intervals, and which of them the recording leaves open. */
final class Estimates {
  /** Two estimates this closely correlated, and this vague, stand in for each other. */
  private static final double CORRELATED = 0.99;

  private static final double VAGUE = 0.25;

  /** An estimate with its 95% interval, which has no ends if any value fits as well. */
  record Estimate(double value, @Nullable Double lower, @Nullable Double upper) {}

  private final List<String> names;
  private final double[] values;
  private final double[] margins;
  private final Set<String> open = new LinkedHashSet<>();
  private final Set<String> doubts = new LinkedHashSet<>();

  Estimates(Unknowns unknowns, Trial fit) {
    names = unknowns.names();
    values = fit.values();
    Information information = new Information(fit.total(), fit.widths(), any -> true);
    RealMatrix inverse = information.inverse();
    margins = Intervals.margins(fit, inverse);
    boolean hasSpareNumbers = fit.total().numbers > names.size();
    for (int k = 0; k < names.size(); k++) {
      List<String> confounded = information.confoundedWith(k).stream().map(names::get).toList();
      if (!information.acts(k)) {
        leaveOpen(
            k,
            "cannot determine "
                + names.get(k)
                + ", which has no effect on its agents near "
                + show(values[k]));
      } else if (!confounded.isEmpty()) {
        leaveOpen(
            k,
            "cannot tell "
                + String.join(" and ", confounded)
                + " apart, as a change of one makes up for the rest; fit one fewer");
      } else if (!hasSpareNumbers || Double.isNaN(margins[k])) {
        leaveOpen(k, "is too short to determine " + names.get(k));
      } else if (margins[k] > Math.max(Math.abs(values[k]), Math.abs(unknowns.start()[k]))) {
        open.add(names.get(k));
        doubts.add(
            "the recording cannot determine "
                + names.get(k)
                + ", which is "
                + show(values[k])
                + " ± "
                + show(margins[k]));
      }
    }
    nameCorrelated(inverse);
  }

  Map<String, Estimate> byName() {
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    for (int k = 0; k < names.size(); k++) {
      estimates.put(
          names.get(k),
          Double.isFinite(margins[k])
              ? new Estimate(values[k], values[k] - margins[k], values[k] + margins[k])
              : new Estimate(values[k], null, null));
    }
    return estimates;
  }

  /** Half the width of an interval. */
  double margin(int parameter) {
    return margins[parameter];
  }

  /** The parameters that the recording does not determine. */
  Set<String> open() {
    return open;
  }

  Set<String> doubts() {
    return doubts;
  }

  static String show(double value) {
    return String.format(Locale.ROOT, "%.4g", value);
  }

  private void leaveOpen(int k, String why) {
    margins[k] = Double.NaN;
    open.add(names.get(k));
    doubts.add("the recording " + why);
  }

  private void nameCorrelated(RealMatrix inverse) {
    for (int k = 0; k < names.size(); k++) {
      for (int j = 0; j < k; j++) {
        double correlation =
            inverse.getEntry(k, j) / Math.sqrt(inverse.getEntry(k, k) * inverse.getEntry(j, j));
        if (Math.abs(correlation) > CORRELATED && isVague(k) && isVague(j)) {
          doubts.add(
              ("the recording can hardly tell " + names.get(j) + " and " + names.get(k) + " apart:")
                  + (" their estimates have a correlation of " + show(correlation)));
        }
      }
    }
  }

  private boolean isVague(int k) {
    return margins[k] > VAGUE * Math.abs(values[k]);
  }
}
