package dev.kinetic.spark.networks;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.Network;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/** Finds a controller by its name. It needs neither a Spark context nor DL4J. */
public final class StoredControllers {
  private static final String DIMENSION = "model.dimension";
  private static final String TARGET = "cost.target";

  private StoredControllers() {}

  /** The controller {@code none} or {@code exact}, or else a network of the run folder. */
  public static Controller load(RunFolder folder, Scenario scenario, String name) {
    return switch (name) {
      case "none" -> Controllers.none();
      case "exact" -> Controllers.exact(scenario.model());
      default -> network(folder, scenario, name).controller(scenario.model());
    };
  }

  /** The outputs that a controller is read from, for the inputs of a stage. */
  public static List<String> inputs(String name) {
    return name.equals("none") || name.equals("exact") ? List.of() : List.of(output(name));
  }

  public static boolean isTrained(RunFolder folder, String name) {
    return folder.manifest(output(name)).isPresent();
  }

  /** A stored network. One that was trained for another model or cost is refused. */
  public static Network network(RunFolder folder, Scenario scenario, String name) {
    NetworkFile file = read(folder, name);
    List<String> differences = differences(file, scenario);
    if (!differences.isEmpty()) {
      throw new InputException(
          ("the network " + name + " in " + folder + " was trained for another model or cost:\n  ")
              + String.join("\n  ", differences)
              + "\nTrain it again with --overwrite, or use another --out.");
    }
    return file.network();
  }

  /** A stored network, whatever it was trained for. */
  public static NetworkFile read(RunFolder folder, String name) {
    if (!isTrained(folder, name)) {
      List<String> trained = folder.outputsIn("networks");
      throw new InputException(
          (folder + " holds no trained network " + name)
              + (trained.isEmpty() ? "" : ", only " + String.join(", ", trained))
              + "; run `kinetic train` first");
    }
    folder.require(output(name));
    return NetworkFile.read(folder.storage(), folder.path(output(name)));
  }

  public static String output(String name) {
    return "networks/" + name;
  }

  public static ResolvedKeys problemKeys(Scenario scenario) {
    return scenario.keys().under("model", "cost");
  }

  private static List<String> differences(NetworkFile file, Scenario scenario) {
    Map<String, String> then = new TreeMap<>(file.trainedFor().values());
    Map<String, String> now = new TreeMap<>(problemKeys(scenario).values());
    if (file.network().learns() == Learns.GAIN && !same(DIMENSION, then, now)) {
      // Gains serve every dimension, and depend on a target only through there being one.
      for (Map<String, String> keys : List.of(then, now)) {
        keys.remove(DIMENSION);
        keys.computeIfPresent(TARGET, (key, value) -> value.startsWith("[") ? "a point" : value);
      }
    }
    TreeSet<String> keys = new TreeSet<>(then.keySet());
    keys.addAll(now.keySet());
    return keys.stream()
        .filter(key -> !same(key, then, now))
        .map(key -> key + " was " + shown(key, then) + ", is now " + shown(key, now))
        .toList();
  }

  private static boolean same(String key, Map<String, String> then, Map<String, String> now) {
    return shown(key, then).equals(shown(key, now));
  }

  private static String shown(String key, Map<String, String> keys) {
    return keys.getOrDefault(key, "not set");
  }
}
