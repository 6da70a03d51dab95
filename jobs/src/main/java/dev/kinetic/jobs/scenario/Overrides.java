package dev.kinetic.jobs.scenario;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigUtil;
import dev.kinetic.core.InputException;

/** Keys from the command line. Their origin is the option, such as {@code --set}. */
final class Overrides {
  private Overrides() {}

  /**
   * Parses {@code key=value}. The shell has already taken the quotes off a formula or a path, so a
   * value that is not a list, a block, a substitution or quoted is taken as text, which readers
   * turn into numbers.
   */
  static Config parse(String option, String assignment) {
    int sign = assignment.indexOf('=');
    if (sign < 0 || assignment.substring(0, sign).isBlank()) {
      throw new InputException(option + " takes key=value, not '" + assignment + "'");
    }
    String key = assignment.substring(0, sign).strip();
    String value = assignment.substring(sign + 1).strip();
    if (value.isEmpty()) {
      throw new InputException(option + ": " + key + ": has no value; null gives the default");
    }
    if (key.contains("[") || key.endsWith("+")) {
      throw new InputException(option + ": " + key + ": a list can only be set whole");
    }
    boolean structured = "[{\"".indexOf(value.charAt(0)) >= 0 || value.startsWith("${");
    return structured || value.equals("null") || value.matches("-?\\d+(\\.\\d+)?")
        ? hocon(option, key, value)
        : text(option, key, value);
  }

  static Config text(String option, String key, String value) {
    return hocon(option, key, ConfigUtil.quoteString(value));
  }

  private static Config hocon(String option, String key, String value) {
    try {
      return Sources.parseAlone(option, key + " = " + value);
    } catch (ConfigException e) {
      throw new InputException(option + ": " + key + ": " + Syntax.problem(e), e);
    }
  }
}
