package dev.kinetic.spark.networks;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.network.Trained;
import dev.kinetic.core.stored.NetworkFile;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import java.util.List;

/** Finds a controller by its name. It needs neither a Spark context nor DL4J. */
public final class StoredControllers {
  private StoredControllers() {}

  /** A controller that needs no training, or else a network of the run folder. */
  public static Controller load(RunFolder folder, Scenario scenario, String name) {
    return ControllerRegistry.find(name)
        .map(kind -> kind.make(scenario.problem()))
        .orElseGet(() -> network(folder, scenario, name).controller(scenario.model()));
  }

  /** The outputs that a controller is read from, for the inputs of a stage. */
  public static List<String> inputs(String name) {
    return ControllerRegistry.find(name).isPresent() ? List.of() : List.of(output(name));
  }

  public static boolean isTrained(RunFolder folder, String name) {
    return folder.manifest(output(name)).isPresent();
  }

  /** A stored network. One that was trained for another problem is refused. */
  public static Trained network(RunFolder folder, Scenario scenario, String name) {
    NetworkFile file = read(folder, name);
    List<String> differences = TrainedFor.differences(file, folder, scenario);
    if (!differences.isEmpty()) {
      String other =
          file.network().learns().needsSamples()
              ? "model or cost"
              : "model, cost, initial law or horizon";
      throw new InputException(
          ("the network " + name + " in " + folder + " was trained for another " + other + ":\n  ")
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
    return NetworkFiles.read(folder.storage(), folder.path(output(name)));
  }

  public static String output(String name) {
    return "networks/" + name;
  }
}
