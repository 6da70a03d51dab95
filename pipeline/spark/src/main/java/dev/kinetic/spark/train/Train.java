package dev.kinetic.spark.train;

import dev.kinetic.core.InputException;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.spark.networks.NetworkFile;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.settings.NetworkSettings;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableWriter;
import dev.kinetic.spark.store.Tables;
import dev.kinetic.spark.train.Candidate.Result;
import dev.kinetic.spark.train.TrainingCheckpoint.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;

/** Trains each candidate of one network on the samples, and stores the best on validation. */
public final class Train implements Stage {
  private static final List<Column> CURVE =
      Column.list()
          .ints("candidate", "epoch")
          .doubles("learning_rate", "train_mre_percent", "validation_mre_percent", "validation_mse")
          .build();
  private static final List<Column> RANKING =
      Column.list()
          .ints("rank", "candidate")
          .strings("layers")
          .ints("parameters", "epochs", "best_epoch")
          .doubles("validation_mre_percent", "validation_mse")
          .build();

  private final Scenario scenario;
  private final String name;
  private final NetworkSettings settings;

  public Train(Scenario scenario, String network) {
    NetworkSettings found = scenario.networks().get(network);
    if (found == null) {
      throw new InputException(
          "the scenario has no network " + network + ", only " + scenario.networks().keySet());
    }
    this.scenario = scenario;
    name = network;
    settings = found;
  }

  @Override
  public String output() {
    return StoredControllers.output(name);
  }

  @Override
  public ResolvedKeys settings() {
    return scenario.keys().under("seed", "model", "cost", "samples", "networks." + name);
  }

  @Override
  public List<String> inputs() {
    return List.of("samples");
  }

  @Override
  public void write(StageContext context, Draft draft) {
    List<Result> results = new ArrayList<>();
    int count = settings.candidates().size();
    try (TrainingSet data = new TrainingSet(context, scenario, settings)) {
      for (int number = 1; number <= count; number++) {
        String label = output() + (count == 1 ? "" : ", candidate " + number + " of " + count);
        Path checkpoint = new Path(draft.resumeFolder(), "candidate-" + number);
        Candidate candidate = new Candidate(data, settings, number, scenario.seed());
        results.add(candidate.train(context, checkpoint, label));
      }
    }
    List<Result> ranking = rank(results, draft);
    Result best = ranking.get(0);
    Storage storage = context.storage();
    new NetworkFile(best.network(), StoredControllers.problemKeys(scenario))
        .write(storage, draft.root());
    Tables.write(
        storage, Tables.part(draft.path("curve"), 0), CURVE, table -> putCurves(table, results));
    Tables.write(
        storage, Tables.part(draft.path("ranking"), 0), RANKING, table -> putRanks(table, ranking));
    draft.detail("layers", describe(best.network().stack()));
    draft.detail("validation_mre_percent", best.best().validationMre());
  }

  /** Best first. A candidate that diverged comes last, and it is an error if all did. */
  private List<Result> rank(List<Result> results, Draft draft) {
    List<Result> ranking = new ArrayList<>(results);
    ranking.sort(
        Comparator.comparing((Result result) -> result.last().hasDiverged())
            .thenComparingDouble(result -> result.best().validationMre()));
    String advice = "; lower networks." + name + ".training.learning-rate";
    Result best = ranking.get(0);
    if (best.last().hasDiverged()) {
      throw new InputException(
          ("the training of " + name + " diverged by epoch " + best.last().epoch() + advice)
              + (" from " + settings.training().learningRate()));
    }
    for (Result result : results) {
      if (result.last().hasDiverged()) {
        draft.warn("candidate " + result.number() + " diverged" + advice);
      }
    }
    if (best.best().validationMre() >= 100) {
      draft.warn("the network's error is larger than what it should learn" + advice);
    }
    return ranking;
  }

  private static void putCurves(TableWriter table, List<Result> results) {
    for (Result result : results) {
      for (Point point : result.curve()) {
        table.putLong(result.number()).putLong(point.epoch()).putDouble(point.learningRate());
        table.putDouble(point.trainMre()).putDouble(point.validationMre());
        table.putDouble(point.validationMse()).endRow();
      }
    }
  }

  private static void putRanks(TableWriter table, List<Result> ranking) {
    int rank = 1;
    for (Result result : ranking) {
      LayerStack stack = result.network().stack();
      table.putLong(rank++).putLong(result.number()).putString(describe(stack));
      table.putLong(LayerStack.parameterCount(stack.inputs(), stack.layers()));
      table.putLong(result.last().epoch()).putLong(result.best().epoch());
      table.putDouble(result.best().validationMre()).putDouble(result.best().validationMse());
      table.endRow();
    }
  }

  private static String describe(LayerStack stack) {
    List<Layer> hidden = stack.layers().subList(0, stack.layers().size() - 1);
    return hidden.isEmpty()
        ? "linear"
        : hidden.stream().map(Layer::toString).collect(Collectors.joining(", "));
  }
}
