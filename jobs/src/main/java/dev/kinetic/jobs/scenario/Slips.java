package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Finds what is valid HOCON, but seldom what its writer meant.
 *
 * @param appends the lines that add to a list with {@code +=}, each as "file:line"
 */
record Slips(Set<String> appends) {
  private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}([., _']\\d{3})+");

  /** Whether a value is written like 10.000 or 1 000 000. */
  static boolean looksGrouped(ConfigValue value) {
    return !(value instanceof ConfigList || value instanceof ConfigObject)
        && GROUPED.matcher(Values.text(value)).matches();
  }

  /** A count of 10.000 is ten, but much of the world writes ten thousand so. */
  static Optional<String> thousandsMark(ConfigValue value, Object result) {
    if (!(result instanceof Integer || result instanceof Long) || !looksGrouped(value)) {
      return Optional.empty();
    }
    String typed = Values.text(value);
    return Optional.of(
        "%s is read as %s, since the point marks decimals; for thousands write %s"
            .formatted(typed, result, typed.replace(".", "")));
  }

  /** The parser knows no defaults, so += on a key that no file has set starts an empty list. */
  Optional<String> droppedDefault(ConfigValue value, String fallback) {
    boolean startsWithAppend =
        value instanceof ConfigList list
            && !list.isEmpty()
            && appends.contains(Places.describe(list.get(0).origin()));
    return startsWithAppend && !fallback.equals("[]")
        ? Optional.of("+= drops the default " + fallback + "; write the whole list with =")
        : Optional.empty();
  }
}
