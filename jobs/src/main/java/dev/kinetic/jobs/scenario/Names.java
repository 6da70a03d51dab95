package dev.kinetic.jobs.scenario;

import dev.kinetic.core.InputException;
import java.util.List;
import java.util.regex.Pattern;

/** The rules for names that become folders, on any file system, and tasks in Airflow. */
final class Names {
  private static final Pattern SAFE = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,63}");

  private Names() {}

  static String check(String name, List<String> all) {
    if (!SAFE.matcher(name).matches()) {
      throw new InputException(
          "the name becomes a folder, so it must be up to 64 letters a-z, digits, - and _,"
              + " and start with a letter or a digit");
    }
    for (String other : all) {
      if (!other.equals(name) && other.equalsIgnoreCase(name)) {
        throw new InputException(
            "differs from " + other + " only in letter case, which some file systems ignore");
      }
    }
    return name;
  }
}
