package dev.kinetic.jobs.networks;

import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.Interaction;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.network.Network;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.jobs.Stages;
import dev.kinetic.jobs.scenario.ScenarioFile;
import dev.kinetic.spark.evaluate.Evaluate;
import dev.kinetic.spark.generate.Generate;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.simulate.Simulate;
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
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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
    if (scenario.networks().get(network).learns().needsSamples()) {
      stage(new Generate(scenario));
    }
    return stage(new Train(scenario, network, Map.of()));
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
    return (Network) StoredControllers.network(folder, scenario, name);
  }

  float[] weights(String name) {
    return StoredControllers.network(folder, scenario, name).stack().parameters();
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

  Manifest simulate(String controller) {
    return stage(new Simulate(scenario, controller, Map.of()));
  }

  double cost(String controller) {
    return simulate(controller).details().get("cost").asDouble();
  }

  /** What the network called policy gives an agent with this row. */
  double[] control(double time, double... row) {
    PairBatch pairs = new PairBatch(scenario.problem().shape());
    pairs.size = 1;
    pairs.dt[0] = scenario.simulation().time().dt(0);
    pairs.time[0] = time;
    for (int column = 0; column < row.length; column++) {
      pairs.a[column][0] = row[column];
    }
    new PairStepper(scenario.problem(), StoredControllers.load(folder, scenario, "policy"))
        .control(pairs);
    return Arrays.stream(pairs.controlA).mapToDouble(axis -> axis[0]).toArray();
  }

  /** The same run, with a model that fails once {@code directory} holds a checkpoint. */
  Run dyingAfterItsFirstCheckpoint(Path directory) {
    IsotropicModel model = (IsotropicModel) scenario.model();
    Interaction dying = new Dying(model.interaction(), directory.resolve("_work").toString());
    Scenario s = scenario;
    return new Run(
        folder,
        new Scenario(
            s.name(),
            s.seed(),
            Problem.of(new IsotropicModel(model.name(), model.shape(), model.cost(), dying)),
            s.samples(),
            s.networks(),
            s.controllers(),
            s.simulation(),
            s.meanField(),
            s.optimum(),
            s.robustness(),
            s.calibration(),
            s.keys(),
            s.warnings()));
  }

  /** A law that fails every task from the moment that a checkpoint exists. */
  private record Dying(Interaction law, String work) implements Interaction {
    @Override
    public Terms terms() {
      return law.terms();
    }

    @Override
    public Evaluator newEvaluator() {
      try (Stream<Path> files = Files.walk(Path.of(work))) {
        if (files.anyMatch(file -> file.endsWith("candidate-1"))) {
          throw new IllegalStateException("killed");
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return law.newEvaluator();
    }
  }
}
