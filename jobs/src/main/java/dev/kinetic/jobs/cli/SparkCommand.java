package dev.kinetic.jobs.cli;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.stage.Progress;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.stage.StageRunner.OnChange;
import dev.kinetic.spark.store.RunFolder;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that runs stages. */
abstract class SparkCommand extends Subcommand {
  @Mixin ScenarioOptions options = new ScenarioOptions();

  @Option(
      names = "--overwrite",
      description = "Replaces outputs that were made with other settings.")
  private boolean overwrite;

  // The launcher hands a command with either of these two to jobs.submit, which acts on them.
  @Option(
      names = "--deploy-mode",
      paramLabel = "MODE",
      description = "Where the driver runs on a cluster: client or cluster.")
  String deployMode = "";

  @Option(names = "--dry-run", description = "Prints the spark-submit line, and runs nothing.")
  boolean dryRun;

  final OnChange onChange() {
    return overwrite ? OnChange.OVERWRITE : OnChange.REFUSE;
  }

  final StageContext context(String name, RunFolder folder) {
    if (dryRun) {
      throw new InputException("--dry-run works only through the launcher, submit/kinetic");
    }
    Progress progress = err().equals(System.err) ? Progress.toStandardError() : Progress.to(err());
    StageContext context =
        new StageContext(
            folder, () -> cluster().session("kinetic " + name, options.sparkSettings()), progress);
    if (Cluster.holdsYarnDriver()) {
      // YARN gives up on a driver that takes long to start Spark, as a stage without it would.
      context.spark();
    }
    return context;
  }
}
