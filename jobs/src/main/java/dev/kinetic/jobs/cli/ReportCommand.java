package dev.kinetic.jobs.cli;

import dev.kinetic.jobs.report.Report;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.Storage;
import picocli.CommandLine.Command;

/** Takes the options of the stages, so that one list of arguments serves a whole pipeline. */
@Command(name = "report", description = "Writes report.html from the outputs of a run folder.")
final class ReportCommand extends SparkCommand {
  @Override
  public void run() {
    Scenario scenario = options.scenario();
    RunFolder folder = options.folder(scenario.name());
    SummaryCommand.requireOutputs(folder);
    out().println(Storage.show(Report.write(folder, scenario)));
  }
}
