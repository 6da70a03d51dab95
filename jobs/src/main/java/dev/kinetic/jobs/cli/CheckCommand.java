package dev.kinetic.jobs.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.Shape;
import dev.kinetic.jobs.results.BorrowedNetwork;
import dev.kinetic.jobs.scenario.Workflow;
import dev.kinetic.spark.cluster.TaskJvm;
import dev.kinetic.spark.generate.Generate;
import dev.kinetic.spark.input.ImportPopulation;
import dev.kinetic.spark.input.ImportRecording;
import dev.kinetic.spark.networks.Forecast;
import dev.kinetic.spark.robustness.Robustness;
import dev.kinetic.spark.settings.CalibrationSettings;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.simulate.MemoryPlan;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.store.Disks;
import dev.kinetic.spark.store.RunFolder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints the estimates as comments, so that the output is itself a scenario. */
@Command(
    name = "check",
    description = "Validates a scenario, and prints every setting and the size of the run.")
final class CheckCommand extends Subcommand {
  @Mixin private ScenarioOptions options = new ScenarioOptions();

  @Option(names = "--json", description = "Prints one JSON object: settings, outputs, estimates.")
  private boolean json;

  @Override
  public void run() {
    Scenario scenario = options.scenario();
    scenario.warnings().forEach(this::warn);
    RunFolder folder = options.folder(scenario.name());
    List<Stage> stages = new Workflow(scenario, folder, options.sparkSettings()).run();
    List<String> outputs = stages.stream().map(Stage::output).toList();
    Map<String, String> settings = scenario.keys().asWritten().values();
    for (Stage stage : stages) {
      if (stage instanceof ImportPopulation population) {
        population.preview(this::warn);
      }
    }
    scenario
        .calibration()
        .ifPresent(fit -> new ImportRecording(folder, scenario, fit).preview(this::warn));
    List<String> estimates = estimates(scenario, folder, stages);
    BorrowedNetwork.all(folder, scenario).forEach(network -> estimates.addAll(network.lines()));
    if (json) {
      ObjectNode all = JsonNodeFactory.instance.objectNode();
      ObjectNode keys = all.putObject("settings");
      settings.forEach((key, value) -> keys.putRawValue(key, new RawValue(value)));
      outputs.forEach(all.putArray("outputs")::add);
      estimates.forEach(all.putArray("estimates")::add);
      if (scenario.calibration().isPresent()) {
        all.put("fitted_scenario", folder.path(CalibrationSettings.FITTED_PATH).toString());
      }
      out().println(all.toPrettyString());
      return;
    }
    settings.forEach((key, value) -> out().println(key + " = " + value));
    out().println("\n# `run` writes to " + folder + ": " + String.join(", ", outputs));
    estimates.forEach(line -> out().println("# " + line));
  }

  private List<String> estimates(Scenario scenario, RunFolder folder, List<Stage> stages) {
    Shape shape = scenario.problem().shape();
    List<String> lines = new ArrayList<>();
    List<String> unseen = scenario.problem().unseenByPairLaw();
    if (!unseen.isEmpty()) {
      lines.add(
          (ControllerRegistry.EXACT.name() + ": it does not see " + String.join(", ", unseen))
              + "; a network with learns = policy does");
    }
    for (Stage stage : stages) {
      if (stage instanceof Robustness robustness) {
        lines.add(robustness.describe());
      } else if (stage instanceof Generate samples) {
        long rows = (long) scenario.samples().count() + scenario.samples().testCount();
        String size = Disks.size(samples.bytes());
        lines.add(String.format(Locale.ROOT, "samples: %,d rows, about %s", rows, size));
      }
    }
    lines.addAll(forecasts(scenario, folder));
    if (scenario.simulation().initial() instanceof Initial.Drawn drawn) {
      PopulationTerms terms =
          scenario.simulation().controllers().stream()
              .map(name -> new Forecast(folder, scenario, name).terms())
              .reduce(PopulationTerms.NONE, PopulationTerms::and);
      int agents = drawn.population().size();
      lines.addAll(
          MemoryPlan.of(shape, terms, agents, scenario.simulation(), options.sparkSettings())
              .describe());
    } else {
      lines.add("agents: one for each row of the file, which a run counts and checks first");
    }
    scenario.meanField().leftOut().ifPresent(lines::add);
    return lines;
  }

  /** Each line once, after the controllers for which it holds. */
  private List<String> forecasts(Scenario scenario, RunFolder folder) {
    Map<String, List<String>> controllers = new LinkedHashMap<>();
    for (String name : scenario.simulation().controllers()) {
      Forecast forecast = new Forecast(folder, scenario, name);
      List<String> lines = new ArrayList<>();
      if (scenario.simulation().initial() instanceof Initial.Drawn drawn) {
        lines.add(forecast.system(drawn.population().size()));
        lines.addAll(forecast.cost(drawn.population(), TaskJvm.of(options.sparkSettings())));
      } else {
        lines.add(forecast.systemOfAnyCount());
      }
      lines.forEach(line -> controllers.computeIfAbsent(line, any -> new ArrayList<>()).add(name));
    }
    return controllers.entrySet().stream()
        .map(line -> "under " + String.join(", ", line.getValue()) + ": " + line.getKey())
        .toList();
  }
}
