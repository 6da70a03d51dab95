package dev.kinetic.jobs.results;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Numbers and lists as they read in a sentence, in any locale. */
public final class Words {
  /** Costs that differ by less than this, in percent, are said to be the same. */
  static final double SAME_COST_PERCENT = 0.001;

  public static final String SAME_COST = "the same within " + SAME_COST_PERCENT + "%";

  private static final int MOST_PHRASES = 3;

  private Words() {}

  public static String number(double value, int digits) {
    double size = Math.abs(value);
    if (size != 0 && !(size >= 1e-4 && size < 1e9)) {
      return String.format(Locale.ROOT, "%.2e", value);
    }
    return new BigDecimal(value)
        .round(new MathContext(digits))
        .stripTrailingZeros()
        .toPlainString();
  }

  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  public static String shortened(String text, int longest) {
    return text.length() <= longest ? text : text.substring(0, longest) + "…";
  }

  /** "a", "a and b", or "a, b and c". */
  public static String list(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  /** What follows "costs": for example "12% less". */
  public static String comparison(double cost, double reference) {
    double percent = percentAbove(cost, reference);
    if (cost == reference || Math.abs(percent) < SAME_COST_PERCENT) {
      return SAME_COST;
    }
    if (reference == 0) {
      return number(cost, 3) + " more";
    }
    if (percent >= 100 && reference > 0) {
      return number(cost / reference, 3) + " times as much";
    }
    return percent(Math.abs(percent)) + (percent > 0 ? " more" : " less");
  }

  /** The same with the reference's name: for example "12% less than the optimum". */
  public static String comparison(double cost, double reference, String name) {
    String comparison = comparison(cost, reference);
    if (comparison.equals(SAME_COST)) {
      return "the same as " + name + " within " + SAME_COST_PERCENT + "%";
    }
    return comparison + (comparison.endsWith("as much") ? " as " : " than ") + name;
  }

  /** The first few phrases as a list, and a count of the rest. */
  public static String brief(List<String> phrases) {
    int more = phrases.size() - MOST_PHRASES;
    return more <= 0
        ? list(phrases)
        : String.join(", ", phrases.subList(0, MOST_PHRASES)) + " and " + more + " more";
  }

  public static String percent(double percent) {
    return number(percent, Math.abs(percent) < 10 ? 2 : 3) + "%";
  }

  /** A dearer cost gives a positive figure, also where a user's own cost is negative. */
  public static double percentAbove(double cost, double reference) {
    return 100 * (cost - reference) / Math.abs(reference);
  }

  public static String capitalised(String text) {
    return text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1);
  }
}
