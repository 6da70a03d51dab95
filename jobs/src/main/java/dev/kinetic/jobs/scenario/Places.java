package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigOrigin;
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

  /** Values from the command line carry the name of their option as their origin. */
  static boolean isOverride(ConfigOrigin origin) {
    return origin.description().replaceFirst("^merge of ", "").startsWith("--");
  }
}
