package dev.kinetic.jobs.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Numbers and lists as they read in a sentence, in any locale. */
final class Words {
  /** Costs that differ by less than this, in percent, are said to be the same. */
  private static final double SAME_COST_PERCENT = 0.001;

  static final String SAME_COST = "the same within " + SAME_COST_PERCENT + "%";

  private Words() {}

  static String number(double value, int digits) {
    double size = Math.abs(value);
    if (size != 0 && !(size >= 1e-4 && size < 1e9)) {
      return String.format(Locale.ROOT, "%.2e", value);
    }
    return new BigDecimal(value)
        .round(new MathContext(digits))
        .stripTrailingZeros()
        .toPlainString();
  }

  static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  static String shortened(String text, int longest) {
    return text.length() <= longest ? text : text.substring(0, longest) + "…";
  }

  /** "a", "a and b", or "a, b and c". */
  static String list(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  /** What follows "costs": for example "12% less". */
  static String comparison(double cost, double reference) {
    double percent = 100 * (cost / reference - 1);
    if (cost == reference || Math.abs(percent) < SAME_COST_PERCENT) {
      return SAME_COST;
    }
    if (reference == 0) {
      return number(cost, 3) + " more";
    }
    if (percent >= 100) {
      return number(cost / reference, 3) + " times as much";
    }
    String size = number(Math.abs(percent), Math.abs(percent) < 10 ? 2 : 3);
    return size + (percent > 0 ? "% more" : "% less");
  }
}
