package dev.kinetic.spark.train;

import dev.kinetic.core.network.Trained;
import dev.kinetic.spark.settings.NetworkSettings.Training;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.train.TrainingCheckpoint.Point;
import java.util.ArrayList;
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
    // An earlier release's policy had other weights, and its checkpoint only costs its work.
    Optional<TrainingCheckpoint> stored =
        TrainingCheckpoint.read(context.storage(), checkpointFile)
            .filter(found -> found.parameters().length == learner.parameters().length);
    if (stored.isPresent()) {
      learner.restore(stored.get().parameters(), stored.get().optimizerState());
      context.progress().say(label + ": resuming after epoch " + stored.get().last().epoch());
    }
    TrainingCheckpoint state = stored.orElseGet(() -> period(List.of(), learner.parameters()));
    while (!isFinished(state)) {
      if (state.last().epoch() > 0) {
        state.write(context.storage(), checkpointFile);
      }
      String epochs =
          "epoch " + state.last().epoch() + " of " + learner.plannedEpochs(state.curve());
      context.progress().update(label + ": " + epochs + ", " + score.describe(state.last()));
      state = period(state.curve(), state.bestParameters());
    }
    state.write(context.storage(), checkpointFile);
    boolean diverged =
        score.isHopeless(state.last()) || !Double.isFinite(state.best().validation());
    return new Result(
        number, learner.network(state.bestParameters()), state.curve(), state.best(), diverged);
  }

  private TrainingCheckpoint period(List<Point> before, float[] bestBefore) {
    int done = before.isEmpty() ? 0 : before.get(before.size() - 1).epoch();
    int epoch = Math.min(learner.plannedEpochs(before), done + training.epochsPerRound());
    List<Point> curve = new ArrayList<>(before);
    curve.add(learner.period(before, bestBefore, done, epoch - done));
    float[] parameters = learner.parameters();
    TrainingCheckpoint reached =
        new TrainingCheckpoint(curve, parameters, learner.optimizerState(), parameters);
    return reached.best().epoch() == epoch
        ? reached
        : new TrainingCheckpoint(curve, parameters, reached.optimizerState(), bestBefore);
  }

  private boolean isFinished(TrainingCheckpoint state) {
    int epoch = state.last().epoch();
    return epoch >= learner.plannedEpochs(state.curve())
        || epoch - state.best().epoch() >= training.patience()
        || score.isHopeless(state.last());
  }
}
