package dev.kinetic.jobs.scenario;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.calibrate.Calibrate;
import dev.kinetic.spark.cluster.TaskJvm;
import dev.kinetic.spark.evaluate.Evaluate;
import dev.kinetic.spark.generate.Generate;
import dev.kinetic.spark.input.ImportPopulation;
import dev.kinetic.spark.input.ImportRecording;
import dev.kinetic.spark.meanfield.MeanField;
import dev.kinetic.spark.networks.Forecast;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.optimum.Optimum;
import dev.kinetic.spark.robustness.Robustness;
import dev.kinetic.spark.settings.CalibrationSettings;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.simulate.MemoryPlan;
import dev.kinetic.spark.simulate.Simulate;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.train.Train;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The stages behind each command, in order. Whatever can be known to fail is refused here, before
 * the first of them starts.
 *
 * @param sparkSettings the settings from the command line, which say how much memory there is
 */
public record Workflow(Scenario scenario, RunFolder folder, Map<String, String> sparkSettings) {

  /** Every stage that the scenario's controllers need, and their yardsticks. */
  public List<Stage> run() {

    List<String> networks =
        networksAmong(
            Stream.concat(
                    scenario.simulation().controllers().stream(),
                    scenario.meanField().controllers().stream())
                .toList());
    List<Stage> stages = afterPopulation(training(networks));
    if (networks.stream().anyMatch(this::needsSamples)) {
      stages.add(new Evaluate(scenario, folder));
    }
    stages.addAll(simulations(scenario.simulation().controllers()));
    if (!scenario.meanField().controllers().isEmpty()) {
      stages.add(new MeanField(scenario));
    }
    if (scenario.optimum().clouds() > 0) {
      stages.add(new Optimum(scenario, folder, sparkSettings));
    }
    if (!scenario.uncertain().isEmpty() && !scenario.simulation().controllers().isEmpty()) {
      stages.add(new Robustness(scenario, folder, sparkSettings));
    }
    return stages;
  }

  /** The stages of {@link #run} that the simulations depend on, and those. */
  public List<Stage> costs() {
    List<Stage> stages =
        afterPopulation(training(networksAmong(scenario.simulation().controllers())));
    stages.addAll(simulations(scenario.simulation().controllers()));
    return stages;
  }

  /** The copy of the recording, and the fit to it. */
  public List<Stage> calibrate() {
    CalibrationSettings settings =
        scenario
            .calibration()
            .orElseThrow(
                () ->
                    new InputException(
                        "the scenario names no recording; add: calibration { file = tracks.csv, time-per-frame = 0.04, fit = [strength] }"));
    return List.of(
        new ImportRecording(folder, scenario, settings), new Calibrate(scenario, settings));
  }

  public List<Stage> generate() {
    return List.of(new Generate(scenario));
  }

  /** These networks, or all if none is named, after what they learn from. */
  public List<Stage> train(List<String> named) {
    requireNetworks();
    Collection<String> known = scenario.networks().keySet();
    List<String> networks = named.isEmpty() ? List.copyOf(known) : check("--network", named, known);
    boolean hasPolicy = !networks.stream().allMatch(this::needsSamples);
    return hasPolicy ? afterPopulation(training(networks)) : training(networks);
  }

  /** The fit of the trained networks, on the samples that the scenario describes. */
  public List<Stage> evaluate() {
    requireNetworks();
    List<String> fitted = scenario.networks().keySet().stream().filter(this::needsSamples).toList();
    if (fitted.isEmpty()) {
      throw new InputException(
          "a policy imitates nothing, so it has no fit; `kinetic simulate` gives its cost");
    }
    if (fitted.stream().noneMatch(name -> StoredControllers.isTrained(folder, name))) {
      throw new InputException(
          folder + " holds no trained network of this scenario; run `kinetic train` first");
    }
    return List.of(new Generate(scenario), new Evaluate(scenario, folder));
  }

  /** These controllers' simulations, or the scenario's if none is named. It trains nothing. */
  public List<Stage> simulate(List<String> named) {
    List<String> controllers =
        named.isEmpty()
            ? scenario.simulation().controllers()
            : named.stream().map(this::controller).distinct().toList();
    if (controllers.isEmpty()) {
      throw new InputException("simulation.controllers is empty, so there is nothing to simulate");
    }
    requireTrained(controllers);
    return afterPopulation(simulations(controllers));
  }

  public List<Stage> meanField() {
    Stage comparison = new MeanField(scenario);
    requireTrained(scenario.meanField().controllers());
    return afterPopulation(List.of(comparison));
  }

  /** The optimum, from the controllers that are trained so far. */
  public List<Stage> optimum() {
    return afterPopulation(List.of(new Optimum(scenario, folder, sparkSettings)));
  }

  /** The scenario's controllers across the uncertain ranges. It trains nothing. */
  public List<Stage> robustness() {
    Stage robustness = new Robustness(scenario, folder, sparkSettings);
    requireTrained(scenario.simulation().controllers());
    return afterPopulation(List.of(robustness));
  }

  /** The name that {@code --controller} gave, if the scenario knows it. */
  public String controller(String name) {
    return check("--controller", List.of(name), scenario.controllerNames()).get(0);
  }

  /** The copy of a file's agents if there is one, and these stages. More may be added. */
  private List<Stage> afterPopulation(List<Stage> later) {
    List<Stage> stages = new ArrayList<>(later);
    if (scenario.simulation().initial() instanceof Initial.File) {
      stages.add(0, new ImportPopulation(folder, scenario));
    }
    return stages;
  }

  private List<Stage> training(List<String> networks) {
    List<Stage> stages =
        new ArrayList<>(networks.stream().anyMatch(this::needsSamples) ? generate() : List.of());
    networks.forEach(network -> stages.add(new Train(scenario, network, sparkSettings)));
    return stages;
  }

  private boolean needsSamples(String network) {
    return Objects.requireNonNull(scenario.networks().get(network)).learns().needsSamples();
  }

  private List<Stage> simulations(List<String> controllers) {
    if (scenario.simulation().initial() instanceof Initial.Drawn drawn) {
      Shape shape = scenario.model().shape();
      int agents = drawn.population().size();
      for (String controller : controllers) {
        Forecast forecast = new Forecast(folder, scenario, controller);
        forecast.requireAffordable(drawn.population(), TaskJvm.of(sparkSettings));
        MemoryPlan.of(shape, forecast.terms(), agents, scenario.simulation(), sparkSettings)
            .requireFits();
      }
    }
    return controllers.stream()
        .<Stage>map(name -> new Simulate(scenario, name, sparkSettings))
        .toList();
  }

  private List<String> networksAmong(List<String> controllers) {
    return controllers.stream().filter(scenario.networks()::containsKey).distinct().toList();
  }

  private void requireTrained(List<String> controllers) {
    networksAmong(controllers).forEach(name -> StoredControllers.network(folder, scenario, name));
  }

  private void requireNetworks() {
    if (scenario.networks().isEmpty()) {
      throw new InputException(
          "the scenario has no networks; add one, such as: networks { u-fnn { learns = control } }");
    }
  }

  private static List<String> check(String option, List<String> names, Collection<String> known) {
    for (String name : names) {
      if (!known.contains(name)) {
        throw new InputException(
            (option + ": the scenario has " + String.join(", ", known) + ", but no " + name)
                + Spelling.suggestion(name, known));
      }
    }
    return names.stream().distinct().toList();
  }
}
