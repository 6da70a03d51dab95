package dev.kinetic.spark.train;

import dev.kinetic.core.InputException;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.policy.Policy;
import dev.kinetic.core.stored.NetworkFile;
import dev.kinetic.spark.cluster.TaskJvm;
import dev.kinetic.spark.networks.NetworkFiles;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.networks.TrainedFor;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.NetworkSettings;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.NamedRows;
import dev.kinetic.spark.train.Candidate.Result;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/** Trains each candidate of one network, and stores the best on validation. */
public final class Train implements Stage {
  private final Scenario scenario;
  private final String name;
  private final NetworkSettings settings;
  private final TaskJvm jvm;

  /**
   * Plans the stage, and refuses a policy whose horizon cannot fit in memory.
   *
   * @param sparkSettings those that the session has beyond system properties
   */
  public Train(Scenario scenario, String network, Map<String, String> sparkSettings) {
    NetworkSettings found = scenario.networks().get(network);
    if (found == null) {
      throw new InputException(
          "the scenario has no network " + network + ", only " + scenario.networks().keySet());
    }
    this.scenario = scenario;
    name = network;
    settings = found;
    jvm = TaskJvm.of(sparkSettings);
    if (!needsSamples()) {
      new PolicyClouds(scenario, name, settings, jvm).requireFits();
    }
  }

  @Override
  public String output() {
    return StoredControllers.output(name);
  }

  @Override
  public ResolvedKeys settings() {
    ResolvedKeys keys = scenario.keys();
    ResolvedKeys own =
        keys.under("seed", "networks." + name).with(TrainedFor.keys(scenario, settings.learns()));
    return needsSamples() ? own.with(keys.under("samples")) : own;
  }

  @Override
  public List<String> inputs() {
    return needsSamples() ? List.of("samples") : InitialPopulation.inputs(scenario);
  }

  @Override
  public void write(StageContext context, Draft draft) {
    try (Trainer trainer =
        needsSamples()
            ? new PairTrainer(context, scenario, name, settings)
            : new PolicyTrainer(context, new PolicyClouds(scenario, name, settings, jvm))) {
      List<Result> results = trainCandidates(context, draft, trainer);
      List<Result> ranking = rank(results, trainer, draft);
      Result best = ranking.get(0);
      trainer.warnings(best).forEach(draft::warn);
      Map<String, String> trainedFor = TrainedFor.of(context.folder(), scenario, settings.learns());
      NetworkFiles.write(
          context.storage(), draft.root(), new NetworkFile(best.network(), trainedFor));
      results.forEach(result -> putCurve(draft.table("curve"), result, trainer.score()));
      for (int rank = 1; rank <= ranking.size(); rank++) {
        putRank(draft.table("ranking").put("rank", rank), ranking.get(rank - 1), trainer.score());
      }
      if (!needsSamples()) {
        draft.detail("learns", settings.learns().key());
        draft.detail("epochs", best.last().epoch());
      }
      draft.detail("layers", best.network().stack().describe());
      draft.detail(trainer.score().validationColumn, best.best().validation());
    }
  }

  private boolean needsSamples() {
    return settings.learns().needsSamples();
  }

  private List<Result> trainCandidates(StageContext context, Draft draft, Trainer trainer) {
    List<Result> results = new ArrayList<>();
    int count = settings.candidates().size();
    for (int number = 1; number <= count; number++) {
      String label = output() + (count == 1 ? "" : ", candidate " + number + " of " + count);
      Path checkpoint = new Path(draft.resumeFolder(), "candidate-" + number);
      Trainer.Learner learner = trainer.learner(settings.candidates().get(number - 1));
      Candidate candidate = new Candidate(number, learner, settings.training(), trainer.score());
      results.add(candidate.train(context, checkpoint, label));
    }
    return results;
  }

  /** Best first. A candidate that diverged comes last, and it is an error if all did. */
  private List<Result> rank(List<Result> results, Trainer trainer, Draft draft) {
    List<Result> ranking = new ArrayList<>(results);
    ranking.sort(
        Comparator.comparing(Result::hasDiverged)
            .thenComparingDouble(result -> result.best().validation()));
    Result best = ranking.get(0);
    if (best.hasDiverged()) {
      throw new InputException(
          ("the training of " + name + " diverged by epoch " + best.last().epoch())
              + ("; " + trainer.adviceOnDivergence()));
    }
    for (Result result : results) {
      if (result.hasDiverged()) {
        draft.warn("candidate " + result.number() + " diverged; " + trainer.adviceOnDivergence());
      }
    }
    return ranking;
  }

  private static void putCurve(NamedRows table, Result result, Score score) {
    for (TrainingCheckpoint.Point point : result.curve()) {
      table.put("candidate", result.number()).put("epoch", point.epoch());
      table.put("learning_rate", point.learningRate()).put(score.trainColumn, point.train());
      table.put(score.validationColumn, point.validation());
      table.put(score.besideColumn, point.beside()).endRow();
    }
  }

  private static void putRank(NamedRows row, Result result, Score score) {
    LayerStack stack = result.network().stack();
    int extra = result.network() instanceof Policy policy ? policy.schedule().size() : 0;
    row.put("candidate", result.number()).put("layers", stack.describe());
    row.put("parameters", stack.parameters().length + extra);
    row.put("epochs", result.last().epoch()).put("best_epoch", result.best().epoch());
    row.put(score.validationColumn, result.best().validation());
    row.put(score.besideColumn, result.best().beside()).endRow();
  }
}
