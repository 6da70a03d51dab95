package dev.kinetic.spark.networks;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.ControllerKind;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.control.NominalController;
import dev.kinetic.core.network.Trained;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.stored.NetworkFile;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.ControllerSettings;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.Storage;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds a controller by its name. It needs neither a Spark context nor DL4J. */
public final class StoredControllers {
  private StoredControllers() {}

  /** A controller that travels to executors, and steers the scenario at any of its parameters. */
  @FunctionalInterface
  public interface Deployment extends Serializable {
    Controller in(Problem actual);
  }

  /** A built-in controller, one that the scenario names, or else a network of the run folder. */
  public static Controller load(RunFolder folder, Scenario scenario, String name) {
    return find(folder, scenario, name).in(scenario.problem());
  }

  /**
   * The same for agents whose parameters are not the nominal ones. A law for pairs goes on
   * believing in the nominal model. A formula or a policy learns of a parameter only by naming it.
   */
  public static Deployment deploy(RunFolder folder, Scenario scenario, String name) {
    boolean isModelFree =
        scenario
            .learns(name)
            .map(learns -> !learns.needsSamples())
            .orElseGet(() -> scenario.controllers().containsKey(name));
    if (isModelFree) {
      return find(folder, scenario, name);
    }
    Controller nominal = NominalController.of(scenario.problem(), load(folder, scenario, name));
    return actual -> nominal;
  }

  private static Deployment find(RunFolder folder, Scenario scenario, String name) {
    Optional<ControllerKind> kind = ControllerRegistry.find(name);
    if (kind.isPresent()) {
      return kind.get()::make;
    }
    if (scenario.controllers().get(name) instanceof ControllerSettings.Written law) {
      return law::in;
    }
    NetworkFile file =
        scenario.controllers().get(name) instanceof ControllerSettings.Borrowed borrowed
            ? borrowed.file()
            : upToDate(folder, scenario, name);
    return file::controller;
  }

  /** For a stage's inputs: the outputs that these controllers and the agents are read from. */
  public static List<String> inputs(Scenario scenario, Collection<String> names) {
    Stream<String> networks =
        names.stream().filter(scenario.networks()::containsKey).map(StoredControllers::output);
    return Stream.concat(networks, InitialPopulation.inputs(scenario).stream()).toList();
  }

  public static boolean isTrained(RunFolder folder, String name) {
    return folder.manifest(output(name)).isPresent();
  }

  /** A stored network. One that was trained for another problem is refused. */
  public static Trained network(RunFolder folder, Scenario scenario, String name) {
    return upToDate(folder, scenario, name).network();
  }

  private static NetworkFile upToDate(RunFolder folder, Scenario scenario, String name) {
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
              + ("\n" + ControllerSettings.Borrowed.advice(Storage.show(folder.path(output(name)))))
              + "\nTo train it again, run `kinetic train --overwrite`, or `kinetic run` with another --out.");
    }
    return file;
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
