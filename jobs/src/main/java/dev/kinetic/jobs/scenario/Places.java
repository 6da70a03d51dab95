package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigOrigin;
import dev.kinetic.core.InputException;
import java.util.regex.Pattern;

/** Says where a value was written: "file:line", or the option that set it. */
final class Places {
  /** How Typesafe Config describes one origin, or the first of several that it merged. */
  private static final Pattern FIRST_ORIGIN =
      Pattern.compile("(?:merge of )?(.*?): (\\d+)(?:-\\d+)?(?:,.*)?", Pattern.DOTALL);

  private Places() {}

  static String describe(ConfigOrigin origin) {
    var first = FIRST_ORIGIN.matcher(origin.description());
    if (!first.matches()) {
      return origin.description();
    }
    return isOverride(origin) ? first.group(1) : first.group(1) + ":" + first.group(2);
  }

  /** The name of the file that holds a value. */
  static String file(ConfigOrigin origin) {
    var first = FIRST_ORIGIN.matcher(origin.description());
    return first.matches() ? first.group(1) : origin.description();
  }

  /** A fault that the parser found, as "file:line: problem". */
  static InputException explain(ConfigException fault) {
    String place = fault.origin() == null ? "the scenario" : describe(fault.origin());
    return new InputException(place + ": " + problem(fault), fault);
  }

  /** The parser's message, without its place and its advice to switch to Java properties. */
  static String problem(ConfigException fault) {
    String message = String.valueOf(fault.getMessage());
    String place = fault.origin() == null ? "" : fault.origin().description() + ": ";
    if (message.startsWith(place)) {
      message = message.substring(place.length());
    }
    var reserved = Pattern.compile("Reserved character '(.)'|token: '(\\+)'").matcher(message);
    if (reserved.find()) {
      return (reserved.group(1) == null ? reserved.group(2) : reserved.group(1))
          + " cannot stand outside quotes; write a formula or a path in \"double quotes\"";
    }
    return message.replaceFirst("(?s) \\(if you intended .*", "").replace("\n", " ");
  }

  /** Values from the command line carry the name of their option as their origin. */
  static boolean isOverride(ConfigOrigin origin) {
    return origin.description().replaceFirst("^merge of ", "").startsWith("--");
  }
}
