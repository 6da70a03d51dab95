package dev.kinetic.jobs.scenario;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.spark.settings.MeanFieldSettings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;

/** The rules for names that become folders, on any file system, and tasks in Airflow. */
final class Names {
  private static final Pattern SAFE = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,63}");

  private static final int MOST_IN_A_BLOCK = 100;

  private Names() {}

  /** The names in a block of controllers, none of which another controller may have. */
  static List<String> ofControllers(
      Section root, String key, Section block, Collection<String> networks) {
    List<String> names = block.names();
    if (names.size() > MOST_IN_A_BLOCK) {
      throw root.error(key, "may hold at most " + MOST_IN_A_BLOCK + " " + key);
    }
    List<String> builtIn = new ArrayList<>(ControllerRegistry.names());
    builtIn.addAll(List.of(MeanFieldSettings.MPC, MeanFieldSettings.OPTIMAL));
    for (String name : names) {
      if (builtIn.stream().anyMatch(name::equalsIgnoreCase)) {
        throw block.error(name, "is the name of a built-in controller; choose another");
      }
      for (String network : networks) {
        if (network.equalsIgnoreCase(name)) {
          throw block.error(name, "is named like networks." + network + "; choose another name");
        }
      }
    }
    return names;
  }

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
