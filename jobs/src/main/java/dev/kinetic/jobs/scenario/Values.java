package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.FormulaException;
import dev.kinetic.core.formula.Language;
import dev.kinetic.core.formula.Typography;
import dev.kinetic.core.numeric.Interval;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;

/** Turns a scenario's values into Java's. A {@link Section} adds the place to each fault. */
final class Values {
  private static final int LONGEST_QUOTE = 60;

  private Values() {}

  /** A whole number, which may be written 1e6. */
  static long whole(ConfigValue value, long min, long max) {
    String wanted = "a whole number from " + min + " to " + max;
    BigDecimal number = decimal(value, wanted);
    if (number.compareTo(BigDecimal.valueOf(min)) < 0
        || number.compareTo(BigDecimal.valueOf(max)) > 0
        || number.stripTrailingZeros().scale() > 0) {
      throw mismatch(value, wanted + (Slips.looksGrouped(value) ? " with no thousands mark" : ""));
    }
    return number.longValueExact();
  }

  /** Whether a value is a number, or text that spells one. */
  static boolean isNumber(ConfigValue value) {
    try {
      decimal(value, "a number");
      return true;
    } catch (InputException noNumber) {
      return false;
    }
  }

  static double number(ConfigValue value) {
    double number = decimal(value, "a number").doubleValue();
    if (!Double.isFinite(number)) {
      throw mismatch(value, "a finite number");
    }
    return number;
  }

  static double notNegative(ConfigValue value) {
    double number = number(value);
    if (number < 0) {
      throw mismatch(value, "at least 0");
    }
    return number;
  }

  static double positive(ConfigValue value) {
    double number = number(value);
    if (number <= 0) {
      throw mismatch(value, "positive");
    }
    return number;
  }

  static String text(ConfigValue value) {
    if (value instanceof ConfigList || value instanceof ConfigObject) {
      throw mismatch(value, "text");
    }
    // Unlike unwrapped(), this gives a number as it was typed.
    return value.atKey("text").getString("text");
  }

  static boolean isWord(ConfigValue value, String word) {
    return value.unwrapped() instanceof String text && text.strip().equalsIgnoreCase(word);
  }

  static String choice(ConfigValue value, List<String> choices) {
    return choice(value, choices, "");
  }

  /** The hint ends the message about a value that resembles none of the choices. */
  static String choice(ConfigValue value, List<String> choices, String hint) {
    String given = text(value).strip();
    for (String choice : choices) {
      if (choice.equalsIgnoreCase(given)) {
        return choice;
      }
    }
    String advice =
        given.contains(",") ? "; write a list as [a, b]" : Spelling.suggestion(given, choices);
    throw new InputException(
        ("must be one of " + String.join(", ", choices) + ", not " + quote(value))
            + (advice.isEmpty() ? hint : advice));
  }

  /** A range [lower, upper]. One number is a range of one point. */
  static Interval interval(ConfigValue value) {
    List<Double> ends = ends(value, Values::number);
    return new Interval(ends.get(0), ends.get(1));
  }

  /** A range that is more than a point. */
  static Interval span(ConfigValue value) {
    Interval range = interval(value);
    if (range.length() == 0) {
      throw new InputException("must be a range [lower, upper], not a single point");
    }
    return range;
  }

  static <T> List<T> ends(ConfigValue range, Function<ConfigValue, T> convert) {
    if (range instanceof ConfigObject || (range instanceof ConfigList list && list.size() != 2)) {
      throw mismatch(range, "a range [lower, upper]");
    }
    return perAxis(list(range, convert), 2);
  }

  static <T> List<T> list(ConfigValue value, Function<ConfigValue, T> convert) {
    return value instanceof ConfigList list
        ? list.stream().map(convert).toList()
        : List.of(convert.apply(value));
  }

  /** One value an axis, given as a list of that length or as one value for all. */
  static <T> List<T> perAxis(List<T> given, int dimension) {
    if (given.size() != 1 && given.size() != dimension) {
      throw new InputException(
          "has " + given.size() + " values, but the dimension is " + dimension);
    }
    return given.size() == dimension ? given : Collections.nCopies(dimension, given.get(0));
  }

  static ConfigObject block(ConfigValue value) {
    if (value instanceof ConfigObject block) {
      return block;
    }
    throw mismatch(value, "a block { ... }");
  }

  /** A fault in a key's own formula, whose name the place gives, or in a named one that it uses. */
  static String explain(FormulaException fault) {
    return fault.formula().startsWith(Language.NAMED + ".")
        ? String.valueOf(fault.getMessage())
        : fault.withoutName();
  }

  static InputException mismatch(ConfigValue value, String wanted) {
    return new InputException("must be " + wanted + ", not " + quote(value));
  }

  /** HOCON takes .5 and +1 for text, so text that spells a number is one. */
  private static BigDecimal decimal(ConfigValue value, String wanted) {
    try {
      return new BigDecimal(Typography.plainMinus(String.valueOf(value.unwrapped()).strip()));
    } catch (NumberFormatException e) {
      throw mismatch(value, wanted);
    }
  }

  private static String quote(ConfigValue value) {
    String text =
        value.unwrapped() instanceof Number
            ? text(value)
            : value.render(ConfigRenderOptions.concise());
    return text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
  }
}
