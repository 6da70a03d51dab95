package dev.kinetic.jobs.networks;

import dev.kinetic.core.network.Network;
import dev.kinetic.jobs.Stages;
import dev.kinetic.jobs.scenario.ScenarioFile;
import dev.kinetic.spark.evaluate.Evaluate;
import dev.kinetic.spark.generate.Generate;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Progress;
import dev.kinetic.spark.stage.SparkSessions;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.stage.StageRunner;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import dev.kinetic.spark.train.Train;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;

/** A scenario with its run folder, whose stages a test runs one by one. */
final class Run {
  final Scenario scenario;
  final RunFolder folder;
  private final ByteArrayOutputStream said = new ByteArrayOutputStream();

  Run(RunFolder folder, Scenario scenario) {
    this.scenario = scenario;
    this.folder = folder;
  }

  /** The scenario of these lines, in which later ones override earlier ones. */
  static Run of(Path directory, String... lines) {
    try {
      Path file = Files.createDirectories(directory).resolve("scenario.conf");
      Files.writeString(file, String.join("\n", lines));
      return new Run(Stages.folder(directory), ScenarioFile.read(file.toString()).scenario());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static SparkSession spark() {
    return SparkSessions.start("test", Map.of("spark.master", "local[2]"));
  }

  Manifest stage(Stage stage) {
    Progress progress = Progress.to(new PrintStream(said, true, StandardCharsets.UTF_8));
    StageContext context = new StageContext(folder, Run::spark, progress);
    return new StageRunner(context, StageRunner.OnChange.REFUSE).run(stage);
  }

  Manifest train(String network) {
    stage(new Generate(scenario));
    return stage(new Train(scenario, network));
  }

  /** Trains every network, and scores them. */
  Run evaluate() {
    scenario.networks().keySet().forEach(this::train);
    stage(new Evaluate(scenario, folder));
    return this;
  }

  double score(String network, String column) {
    try (TableReader fit = Tables.read(folder.storage(), folder.path("fit"))) {
      while (fit.next()) {
        if (fit.getString("network").equals(network)) {
          return fit.getDouble(column);
        }
      }
    }
    throw new AssertionError("fit has no row for " + network);
  }

  Network network(String name) {
    return StoredControllers.network(folder, scenario, name);
  }

  float[] weights(String name) {
    return network(name).stack().parameters();
  }

  List<Double> column(String table, String column) {
    List<Double> values = new ArrayList<>();
    try (TableReader rows = Tables.read(folder.storage(), folder.path(table), column)) {
      while (rows.next()) {
        values.add(rows.getDouble(0));
      }
    }
    return values;
  }

  /** The progress lines so far. */
  String said() {
    return said.toString(StandardCharsets.UTF_8);
  }
}
