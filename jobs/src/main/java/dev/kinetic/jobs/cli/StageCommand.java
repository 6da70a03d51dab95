package dev.kinetic.jobs.cli;

import dev.kinetic.jobs.report.Report;
import dev.kinetic.jobs.scenario.Workflow;
import dev.kinetic.spark.settings.CalibrationSettings;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageRunner;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.Storage;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands that bring outputs of one run folder up to date, and print their results. */
abstract class StageCommand extends SparkCommand {
  abstract List<Stage> stages(Workflow workflow);

  /** The path that ends the command's output. */
  String finish(Scenario scenario, RunFolder folder) {
    return folder.toString();
  }

  @Override
  public final void run() {
    Scenario scenario = options.scenario();
    scenario.warnings().forEach(this::warn);
    RunFolder folder = options.folder(scenario.name());
    List<Stage> stages = stages(new Workflow(scenario, folder, options.sparkSettings()));
    List<Manifest> outputs =
        new StageRunner(context(scenario.name(), folder), onChange()).runAll(stages);
    Summary summary = Summary.of(outputs, folder, scenario);
    summary.warnings().forEach(this::warn);
    summary.paragraphs().forEach(paragraph -> out().println("\n" + paragraph));
    out().println("\n" + finish(scenario, folder));
  }

  @Command(name = "run", description = "Runs every stage that a scenario needs, then the report.")
  static final class Run extends StageCommand {
    @Override
    List<Stage> stages(Workflow workflow) {
      Scenario scenario = workflow.scenario();
      scenario.meanField().leftOut().ifPresent(err()::println);
      scenario.controllers().keySet().stream()
          .filter(name -> !scenario.simulation().controllers().contains(name))
          .forEach(
              name ->
                  warn(name + " is not simulated, since simulation.controllers does not list it"));
      if (workflow.scenario().calibration().isPresent()) {
        warn(
            "this runs the parameters as they are written; `kinetic calibrate` fits them, and writes a scenario to run");
      }
      return workflow.run();
    }

    @Override
    String finish(Scenario scenario, RunFolder folder) {
      return Storage.show(Report.write(folder, scenario));
    }
  }

  @Command(name = "calibrate", description = "Fits a model's parameters to a recording.")
  static final class Calibrate extends StageCommand {
    @Override
    List<Stage> stages(Workflow workflow) {
      return workflow.calibrate();
    }

    @Override
    String finish(Scenario scenario, RunFolder folder) {
      return Storage.show(Report.write(folder, scenario))
          + "\n"
          + Storage.show(folder.path(CalibrationSettings.FITTED_PATH));
    }
  }

  @Command(name = "generate", description = "Solves sampled pairs exactly, for networks to learn.")
  static final class Generate extends StageCommand {
    @Override
    List<Stage> stages(Workflow workflow) {
      return workflow.generate();
    }
  }

  @Command(name = "train", description = "Trains networks, after making their samples if need be.")
  static final class Train extends StageCommand {
    @Option(
        names = "--network",
        paramLabel = "NAME",
        split = ",",
        description = "A network to train. Repeatable. Default: all.")
    private List<String> networks = new ArrayList<>();

    @Override
    List<Stage> stages(Workflow workflow) {
      return workflow.train(networks);
    }
  }

  @Command(name = "evaluate", description = "Scores the trained networks on the test split.")
  static final class Evaluate extends StageCommand {
    @Override
    List<Stage> stages(Workflow workflow) {
      return workflow.evaluate();
    }
  }

  @Command(name = "simulate", description = "Simulates the population under each controller.")
  static final class Simulate extends StageCommand {
    @Option(
        names = "--controller",
        paramLabel = "NAME",
        split = ",",
        description =
            "none, exact, or a name under networks or controllers. Repeatable. Default: simulation.controllers.")
    private List<String> controllers = new ArrayList<>();

    @Override
    List<Stage> stages(Workflow workflow) {
      return workflow.simulate(controllers);
    }
  }

  @Command(
      name = "mean-field",
      description =
          "Compares controllers with the mean-field optimum (first order, one dimension).")
  static final class MeanField extends StageCommand {
    @Override
    List<Stage> stages(Workflow workflow) {
      return workflow.meanField();
    }
  }

  @Command(name = "optimum", description = "Finds how low the population's cost can go.")
  static final class Optimum extends StageCommand {
    @Override
    List<Stage> stages(Workflow workflow) {
      return workflow.optimum();
    }
  }

  @Command(name = "robustness", description = "Tries each controller across the uncertain ranges.")
  static final class Robustness extends StageCommand {
    @Override
    List<Stage> stages(Workflow workflow) {
      return workflow.robustness();
    }
  }
}
