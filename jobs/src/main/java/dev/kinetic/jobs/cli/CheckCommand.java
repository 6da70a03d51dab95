package dev.kinetic.jobs.cli;

import static java.util.stream.Collectors.joining;

import dev.kinetic.core.model.Shape;
import dev.kinetic.jobs.scenario.Workflow;
import dev.kinetic.spark.input.ImportPopulation;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.simulate.MemoryPlan;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.store.RunFolder;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Prints the estimates as comments, so that the output is itself a scenario. */
@Command(
    name = "check",
    description = "Validates a scenario, and prints every setting and the size of the run.")
final class CheckCommand extends Subcommand {
  @Mixin private ScenarioOptions options = new ScenarioOptions();

  @Override
  public void run() {
    Scenario scenario = options.scenario();
    Shape shape = scenario.model().shape();
    RunFolder folder = options.folder(scenario.name());
    List<Stage> stages = new Workflow(scenario, folder, options.sparkSettings()).run();

    scenario.keys().values().forEach((key, value) -> out().println(key + " = " + value));
    out().println();
    note("run folder: " + folder);
    note("outputs of `run`: " + stages.stream().map(Stage::output).collect(joining(", ")));
    if (!scenario.networks().isEmpty()) {
      long rows = (long) scenario.samples().count() + scenario.samples().testCount();
      long doubles = 1 + 4L * shape.width() + 2L * shape.dimension();
      note(
          String.format(
              Locale.ROOT, "samples: %,d rows, about %,.1f MB", rows, 8e-6 * rows * doubles));
    }
    if (scenario.simulation().initial() instanceof Initial.Drawn drawn) {
      MemoryPlan.of(
              shape, drawn.population().size(), scenario.simulation(), options.sparkSettings())
          .describe()
          .forEach(this::note);
    } else if (scenario.simulation().initial() instanceof Initial.File file) {
      new ImportPopulation(folder.storage(), file.path(), shape).checkHeaders(this::warn);
      note("agents: the rows of " + file.path() + ", which a run reads and checks");
    }
  }

  private void note(String line) {
    out().println("# " + line);
  }
}
