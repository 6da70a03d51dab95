package dev.kinetic.spark.train;

import dev.kinetic.core.InputException;
import dev.kinetic.core.learning.DecayingRate;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.spark.settings.NetworkSettings.Optimizer;
import dev.kinetic.spark.settings.NetworkSettings.Training;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.LossLayer;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.deeplearning4j.spark.impl.multilayer.SparkDl4jMultiLayer;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.Adam;
import org.nd4j.linalg.learning.config.IUpdater;
import org.nd4j.linalg.schedule.ISchedule;

/** Takes one architecture through periods of DL4J's training on Spark. */
final class Dl4jTrainer {
  private final JavaRDD<float[]> rows;
  private final Minibatches.Plan batches;
  private final DecayingRate rate;
  private final MultiLayerNetwork network;

  /**
   * Sets up the network.
   *
   * @param rows blocks of {@link Scaler#rows}, in a partition for each worker
   * @param rowsPerWorker the rows of the smallest partition
   */
  Dl4jTrainer(
      JavaRDD<float[]> rows, int rowsPerWorker, LayerStack start, Training training, long key) {
    Natives.configure();
    this.rows = rows;
    int batchSize =
        Math.min(training.batchSize().orElse(autoBatchSize(rowsPerWorker)), rowsPerWorker);
    int stepsPerEpoch = rowsPerWorker / batchSize;
    int rowLength = start.inputs() + 2 * start.outputs();
    batches = new Minibatches.Plan(key, stepsPerEpoch, batchSize, start.inputs(), rowLength);
    long steps = (long) stepsPerEpoch * training.epochs();
    if (steps > Integer.MAX_VALUE) {
      throw new InputException(
          "training would take " + steps + " steps; use fewer epochs or a larger batch-size");
    }
    rate = new DecayingRate(training.learningRate(), (int) steps);
    network = build(start, training.optimizer(), new RateSchedule(rate));
  }

  /** Large minibatches hide DL4J's overhead, but few samples must still give enough steps. */
  private static int autoBatchSize(int rows) {
    return Math.min(Math.max(rows / 128, 32), 512);
  }

  /** The DL4J network with these layers and weights. */
  static MultiLayerNetwork build(LayerStack stack, Optimizer optimizer, ISchedule rate) {
    NeuralNetConfiguration.ListBuilder layers =
        // The loss divides by the size of the minibatch itself.
        new NeuralNetConfiguration.Builder().dataType(DataType.FLOAT).miniBatch(false).list();
    int width = stack.inputs();
    int index = 0;
    for (Layer layer : stack.layers()) {
      IUpdater updater =
          optimizer == Optimizer.SOAP ? new Soap(index, width, layer.sums(), rate) : new Adam(rate);
      layers.layer(index++, new ColumnLayerConfiguration(width, layer, updater));
      width = layer.units();
    }
    layers.layer(
        index,
        new LossLayer.Builder(new RelativeErrorLoss()).activation(Activation.IDENTITY).build());
    MultiLayerNetwork network = new MultiLayerNetwork(layers.build());
    network.init(Nd4j.createFromArray(stack.parameters()).reshape(1, -1), false);
    return network;
  }

  /** Trains every worker on its own rows for some more epochs, and averages them. */
  void train(TrainingCheckpoint from, int epochs) {
    Natives.buffer(network.params()).put(from.parameters());
    Natives.buffer(network.getUpdater().getStateViewArray()).put(from.optimizerState());
    Minibatches.Plan plan = batches;
    int first = from.epoch();
    network.getLayerWiseConfigurations().setIterationCount(first * plan.stepsPerEpoch());
    new SparkDl4jMultiLayer(
            JavaSparkContext.fromSparkContext(rows.context()),
            network,
            new OrderedAveraging(
                rows.getNumPartitions(), plan.batchSize(), epochs * plan.stepsPerEpoch()))
        .fit(rows.mapPartitions(own -> new Minibatches(own, plan, first, epochs)));
  }

  /** The learning rate at the last step of an epoch, counted from 1. */
  double learningRate(int epoch) {
    return rate.at(epoch * batches.stepsPerEpoch() - 1);
  }

  float[] parameters() {
    return Natives.copy(network.params());
  }

  float[] optimizerState() {
    return Natives.copy(network.getUpdater().getStateViewArray());
  }
}
