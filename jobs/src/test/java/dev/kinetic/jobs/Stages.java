package dev.kinetic.jobs;

import dev.kinetic.jobs.scenario.Workflow;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Progress;
import dev.kinetic.spark.stage.SparkSessions;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.stage.StageRunner;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;

/** Runs a scenario's stages in this JVM, on the Spark session that the tests share. */
public final class Stages {
  private static final Map<String, String> SPARK = Map.of("spark.master", "local[2]");

  private Stages() {}

  public static RunFolder folder(Path directory) {
    return RunFolder.open(directory.toString(), new Configuration());
  }

  public static List<Manifest> run(
      Path directory, Scenario scenario, Function<Workflow, List<Stage>> command) {
    RunFolder folder = folder(directory);
    StageContext context =
        new StageContext(folder, () -> SparkSessions.start("test", SPARK), Progress.silent());
    return new StageRunner(context, StageRunner.OnChange.OVERWRITE)
        .runAll(command.apply(new Workflow(scenario, folder, SPARK)));
  }
}
