package dev.kinetic.spark.train;

import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.Network;
import dev.kinetic.core.network.Scaling;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.spark.fitting.Fit;
import dev.kinetic.spark.settings.NetworkSettings;
import dev.kinetic.spark.settings.NetworkSettings.Training;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.train.TrainingCheckpoint.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.hadoop.fs.Path;

/** Trains one architecture in rounds, each of which ends with validation and a checkpoint. */
final class Candidate {
  private final TrainingSet data;
  private final NetworkSettings settings;
  private final Training training;
  private final int number;
  private final long seed;
  private final LayerStack start;

  /**
   * A trained candidate.
   *
   * @param number its place in the scenario's list, from 1
   * @param network with the weights of the best round
   */
  record Result(int number, Network network, List<Point> curve, Point best) {
    Point last() {
      return curve.get(curve.size() - 1);
    }
  }

  Candidate(TrainingSet data, NetworkSettings settings, int number, long seed) {
    this.data = data;
    this.settings = settings;
    this.number = number;
    this.seed = seed;
    training = settings.training();
    Scaling scaling = data.scaler().scaling();
    List<Layer> hidden = settings.candidates().get(number - 1);
    start =
        InitialWeights.draw(
            scaling.inputs().size(),
            hidden,
            scaling.outputs().size(),
            Keys.stream(seed, "weights"));
  }

  /**
   * Trains to the end, from the checkpoint if there is one.
   *
   * @param label what the progress line calls this candidate
   */
  Result train(StageContext context, Path checkpointFile, String label) {
    Dl4jTrainer trainer =
        new Dl4jTrainer(
            data.rows(), data.rowsPerWorker(), start, training, Keys.stream(seed, "minibatches"));
    Optional<TrainingCheckpoint> stored =
        TrainingCheckpoint.read(context.storage(), checkpointFile);
    if (stored.isPresent()) {
      trainer.restore(stored.get().parameters(), stored.get().optimizerState());
      context.progress().say(label + ": resuming after epoch " + stored.get().last().epoch());
    }
    TrainingCheckpoint state =
        stored.orElseGet(() -> round(trainer, List.of(), start.parameters()));
    while (!isFinished(state)) {
      state.write(context.storage(), checkpointFile);
      context.progress().update(progressLine(label, state));
      state = round(trainer, state.curve(), state.bestParameters());
    }
    state.write(context.storage(), checkpointFile);
    return new Result(number, network(state.bestParameters()), state.curve(), state.best());
  }

  private TrainingCheckpoint round(Dl4jTrainer trainer, List<Point> before, float[] bestBefore) {
    int done = before.isEmpty() ? 0 : before.get(before.size() - 1).epoch();
    int epoch = Math.min(training.epochs(), done + training.epochsPerRound());
    trainer.train(done, epoch - done);
    float[] parameters = trainer.parameters();
    Network network = network(parameters);
    Fit validation = data.validationFit(network);
    Point point =
        new Point(
            epoch,
            trainer.learningRate(epoch),
            data.trainFit(network).mrePercent(),
            validation.mrePercent(),
            validation.mse());
    List<Point> curve = new ArrayList<>(before);
    curve.add(point);
    TrainingCheckpoint reached =
        new TrainingCheckpoint(curve, parameters, trainer.optimizerState(), parameters);
    return reached.best().epoch() == epoch
        ? reached
        : new TrainingCheckpoint(curve, parameters, reached.optimizerState(), bestBefore);
  }

  private boolean isFinished(TrainingCheckpoint state) {
    int epoch = state.last().epoch();
    return epoch >= training.epochs()
        || epoch - state.best().epoch() >= training.patience()
        || state.last().hasDiverged();
  }

  private String progressLine(String label, TrainingCheckpoint state) {
    return String.format(
        Locale.ROOT,
        "%s: epoch %d of %d, validation error %.3g%%",
        label,
        state.last().epoch(),
        training.epochs(),
        state.last().validationMre());
  }

  private Network network(float[] parameters) {
    LayerStack stack = new LayerStack(start.inputs(), start.layers(), parameters);
    return new Network(settings.learns(), data.scaler().scaling(), stack);
  }
}
