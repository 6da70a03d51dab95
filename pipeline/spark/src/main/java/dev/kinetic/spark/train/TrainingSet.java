package dev.kinetic.spark.train;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.Network;
import dev.kinetic.core.network.PairEncoding;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.spark.fitting.Example;
import dev.kinetic.spark.fitting.Examples;
import dev.kinetic.spark.fitting.Fit;
import dev.kinetic.spark.fitting.SampleBlock;
import dev.kinetic.spark.fitting.SampleSplit;
import dev.kinetic.spark.settings.NetworkSettings;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.StageContext;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** The train and validation splits, scaled and cached on the executors. */
final class TrainingSet implements AutoCloseable {
  /** The learning curve's train error is measured on this many samples. */
  private static final int TRAIN_ROWS_MEASURED = 4096;

  private final Model model;
  private final Scaler scaler;
  private final int rowsPerWorker;
  private final JavaRDD<float[]> rows;
  private final JavaRDD<SampleBlock> someTrain;
  private final JavaRDD<SampleBlock> validation;

  TrainingSet(StageContext context, Scenario scenario, NetworkSettings settings) {
    model = scenario.model();
    SampleSplit train = new SampleSplit(context, model.shape(), "train");
    SampleSplit held = new SampleSplit(context, model.shape(), "validation");
    int workers = settings.training().workers();
    if (train.rows() < 2L * workers || held.rows() == 0) {
      throw new InputException(
          ("samples.count gives " + train.rows() + " samples to train on and " + held.rows())
              + (" to validate on, which is too few for " + workers + " worker(s)"));
    }
    Learns learns = settings.learns();
    JavaRDD<List<Example>> examples =
        examples(train.blocks(train.rows(), workers), scenario, learns);
    Scaler fitted =
        Scaler.fit(
            context.spark(),
            examples.flatMap(List::iterator),
            train.rows(),
            PairEncoding.of(learns, model),
            scenario.samples().dt());
    scaler = fitted;
    rowsPerWorker = Math.toIntExact(train.rows() / workers * (learns == Learns.GAIN ? 2 : 1));
    rows = cache(examples.map(fitted::rows), "training rows");
    someTrain = cache(train.blocks(TRAIN_ROWS_MEASURED, 1), "measured train samples");
    validation = cache(held.blocks(held.rows(), Math.max(2, workers)), "validation samples");
  }

  Scaler scaler() {
    return scaler;
  }

  JavaRDD<float[]> rows() {
    return rows;
  }

  int rowsPerWorker() {
    return rowsPerWorker;
  }

  Fit trainFit(Network network) {
    return Fit.measure(someTrain, model, network.learns(), network.controller(model));
  }

  Fit validationFit(Network network) {
    return Fit.measure(validation, model, network.learns(), network.controller(model));
  }

  @Override
  public void close() {
    if (!rows.context().isStopped()) {
      List.of(rows, someTrain, validation).forEach(cached -> cached.unpersist(false));
    }
  }

  private static JavaRDD<List<Example>> examples(
      JavaRDD<SampleBlock> blocks, Scenario scenario, Learns learns) {
    Model model = scenario.model();
    if (learns == Learns.GAIN && model instanceof IsotropicModel isotropic) {
      long key = Keys.stream(scenario.seed(), "contracted samples");
      return blocks.map(new GainExamples(isotropic, scenario.samples(), key)::of);
    }
    return blocks.map(block -> Examples.of(block, model, learns));
  }

  private static <T> JavaRDD<T> cache(JavaRDD<T> data, String name) {
    return data.setName(name).persist(StorageLevel.MEMORY_AND_DISK());
  }
}
