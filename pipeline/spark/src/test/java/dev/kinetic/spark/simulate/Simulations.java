package dev.kinetic.spark.simulate;

import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.SmallScenario;
import dev.kinetic.spark.TableFiles;
import dev.kinetic.spark.store.Manifest;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;

/** Runs the exact controller for the tests of this package. */
final class Simulations {
  private Simulations() {}

  static Simulate stage(SmallScenario scenario) {
    return new Simulate(scenario.build(), "exact", Map.of("spark.master", "local[2,2]"));
  }

  static Manifest run(Path run, SmallScenario scenario) {
    return LocalSpark.run(run, stage(scenario));
  }

  /** Runs, and gives the hash of every table's file. */
  static Map<String, String> bits(Path run, SmallScenario scenario) {
    run(run, scenario);
    return TableFiles.hashes(run.resolve("simulations/exact"));
  }

  static List<Row> rows(Path run, String table) {
    return TableFiles.rows(run.resolve("simulations/exact").resolve(table));
  }
}
