package dev.kinetic.spark.train;

import dev.kinetic.core.network.Trained;
import dev.kinetic.spark.settings.NetworkSettings.Training;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.train.TrainingCheckpoint.Point;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;

/**
 * Trains one architecture in periods, each of which ends with validation and a checkpoint.
 *
 * @param number its place in the scenario's list, from 1
 */
record Candidate(int number, Trainer.Learner learner, Training training, Score score) {
  /**
   * A trained candidate.
   *
   * @param network with the weights of the best period
   */
  record Result(int number, Trained network, List<Point> curve, Point best, boolean hasDiverged) {
    Point last() {
      return curve.get(curve.size() - 1);
    }
  }

  /**
   * Trains to the end, from the checkpoint if there is one.
   *
   * @param label what the progress line calls this candidate
   */
  Result train(StageContext context, Path checkpointFile, String label) {
    TrainingCheckpoint start = learner.start();
    // An earlier release's policy had other weights, and its checkpoint only costs its work.
    Optional<TrainingCheckpoint> stored =
        TrainingCheckpoint.read(context.storage(), checkpointFile)
            .filter(found -> found.parameters().length == start.parameters().length);
    stored.ifPresent(
        found -> context.progress().say(label + ": resuming after epoch " + found.epoch()));
    TrainingCheckpoint state = stored.orElseGet(() -> period(start));
    while (!isFinished(state)) {
      if (state.epoch() > 0) {
        state.write(context.storage(), checkpointFile);
      }
      String epochs = "epoch " + state.epoch() + " of " + learner.plannedEpochs(state.curve());
      context.progress().update(label + ": " + epochs + ", " + score.describe(state.last()));
      state = period(state);
    }
    state.write(context.storage(), checkpointFile);
    boolean diverged =
        score.isHopeless(state.last()) || !Double.isFinite(state.best().validation());
    return new Result(
        number, learner.network(state.bestParameters()), state.curve(), state.best(), diverged);
  }

  private TrainingCheckpoint period(TrainingCheckpoint from) {
    int left = learner.plannedEpochs(from.curve()) - from.epoch();
    return learner.period(from, Math.min(left, training.epochsPerRound()));
  }

  private boolean isFinished(TrainingCheckpoint state) {
    int epoch = state.epoch();
    return epoch >= learner.plannedEpochs(state.curve())
        || epoch - state.best().epoch() >= training.patience()
        || score.isHopeless(state.last());
  }
}
