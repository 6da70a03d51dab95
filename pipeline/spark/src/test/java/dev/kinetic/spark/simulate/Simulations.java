package dev.kinetic.spark.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.SmallScenario;
import dev.kinetic.spark.TableFiles;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Progress;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.stage.StageRunner;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;

/** Runs the exact controller for the tests of this package. */
final class Simulations {
  private Simulations() {}

  static Simulate stage(Scenario scenario) {
    return new Simulate(scenario, "exact", Map.of("spark.master", "local[2,2]"));
  }

  static Manifest run(Path run, Scenario scenario) {
    return LocalSpark.run(run, stage(scenario));
  }

  static Manifest run(Path run, SmallScenario scenario) {
    return run(run, scenario.build());
  }

  /** Runs, and gives the hash of every table's file. */
  static Map<String, String> bits(Path run, Scenario scenario) {
    run(run, scenario);
    return TableFiles.hashes(run.resolve("simulations/exact"));
  }

  static Map<String, String> bits(Path run, SmallScenario scenario) {
    return bits(run, scenario.build());
  }

  /** Runs, and gives what the user was told. */
  static String said(RunFolder folder, Scenario scenario) {
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    Progress progress = Progress.to(new PrintStream(said, true, UTF_8));
    StageContext context = new StageContext(folder, LocalSpark::session, progress);
    new StageRunner(context, StageRunner.OnChange.REFUSE).run(stage(scenario));
    return said.toString(UTF_8);
  }

  static List<Row> rows(Path run, String table) {
    return TableFiles.rows(run.resolve("simulations/exact").resolve(table));
  }
}
