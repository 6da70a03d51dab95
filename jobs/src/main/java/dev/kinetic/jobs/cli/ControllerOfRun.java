package dev.kinetic.jobs.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.typesafe.config.ConfigFactory;
import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.network.Network;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.stored.NetworkFile;
import dev.kinetic.jobs.results.Outputs;
import dev.kinetic.spark.input.UserFile;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.settings.ControllerSettings;
import dev.kinetic.spark.settings.ControllerSettings.Borrowed;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.math.NumberUtils;

/** A controller with its problem and its time steps, from a run folder alone. */
record ControllerOfRun(String name, Controller controller, Problem problem, TimeGrid time) {

  /**
   * A simulation's keys come before a network's own, which lack the nominal values of uncertain
   * parameters, and the dimension in which a gain network was used.
   *
   * @param parameters replace the run's values
   */
  static ControllerOfRun read(RunFolder folder, String name, Map<String, Double> parameters) {
    Optional<Manifest> simulation =
        folder
            .manifest(Outputs.SIMULATIONS + "/" + name)
            .filter(run -> !folder.changedInputs(run).contains(StoredControllers.output(name)));
    if (simulation.isEmpty()) {
      return unsimulated(name, StoredControllers.read(folder, name), parameters);
    }
    Map<String, String> keys = simulation.get().settings().asWritten().values();
    Problem problem = Problem.fromKeys(keys).with(parameters);
    String formula = "controllers." + name + ".formula";
    String hash = "controllers." + name + "." + Borrowed.HASH;
    Controller controller;
    if (keys.containsKey(formula)) {
      List<Formula> law = texts(keys, formula).stream().map(f -> new Formula(formula, f)).toList();
      controller = new ControllerSettings.Written(law).in(problem);
    } else if (keys.containsKey(hash)) {
      controller = borrowed(simulation.get().details(), texts(keys, hash)).controller(problem);
    } else {
      controller =
          ControllerRegistry.find(name)
              .map(kind -> kind.make(problem))
              .orElseGet(() -> StoredControllers.read(folder, name).controller(problem));
    }
    return new ControllerOfRun(name, controller, problem, time(keys));
  }

  private static ControllerOfRun unsimulated(
      String name, NetworkFile file, Map<String, Double> parameters) {
    Problem problem = Problem.fromKeys(file.trainedFor()).with(parameters);
    List<String> told = file.toldParameters(problem);
    if (!parameters.keySet().containsAll(told)) {
      throw new InputException(name + " must be told " + told + "; give them as parameters");
    }
    TimeGrid time =
        file.network() instanceof Network forPairs
            ? TimeGrid.of(1, forPairs.scaling().time().range().lower())
            : time(file.trainedFor());
    return new ControllerOfRun(name, file.controller(problem), problem, time);
  }

  private static NetworkFile borrowed(JsonNode details, List<String> hash) {
    String path = details.path("from").asText();
    String json = new UserFile(path).readText(Borrowed.MOST_BYTES);
    if (!hash.contains(DigestUtils.sha256Hex(json))) {
      throw new InputException(path + " has changed since the run used it");
    }
    return NetworkFile.parse(json, path);
  }

  private static TimeGrid time(Map<String, String> keys) {
    List<Double> lengths = texts(keys, "simulation.dt").stream().map(Double::valueOf).toList();
    double epsilon = NumberUtils.toDouble(keys.get("simulation.epsilon"), 0);
    return new TimeGrid(lengths.size(), lengths, epsilon);
  }

  /** A key's one value, or its list of them. */
  private static List<String> texts(Map<String, String> keys, String key) {
    String json = String.valueOf(keys.get(key));
    String list = json.startsWith("[") ? json : "[" + json + "]";
    return ConfigFactory.parseString("list = " + list).getStringList("list");
  }
}
