package dev.kinetic.spark.train;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.network.InitialWeights;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.Network;
import dev.kinetic.core.network.PairEncoding;
import dev.kinetic.core.network.Scaling;
import dev.kinetic.core.network.Trained;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.spark.fitting.Example;
import dev.kinetic.spark.fitting.Examples;
import dev.kinetic.spark.fitting.Fit;
import dev.kinetic.spark.fitting.SampleBlock;
import dev.kinetic.spark.fitting.SampleSplit;
import dev.kinetic.spark.settings.NetworkSettings;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.train.TrainingCheckpoint.Point;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** The train and validation splits, scaled and cached on the executors, for DL4J to learn. */
final class PairTrainer implements Trainer {
  /** The learning curve's train error is measured on this many samples. */
  private static final int TRAIN_ROWS_MEASURED = 4096;

  /** An error that grows by less than this factor in a period has not risen. */
  private static final double ROUGHNESS = 1.1;

  private final NetworkSettings settings;
  private final String trainingKey;
  private final long seed;
  private final Model model;
  private final Scaler scaler;
  private final int rowsPerWorker;
  private final JavaRDD<float[]> rows;
  private final JavaRDD<SampleBlock> someTrain;
  private final JavaRDD<SampleBlock> validation;

  PairTrainer(StageContext context, Scenario scenario, String name, NetworkSettings settings) {
    this.settings = settings;
    trainingKey = "networks." + name + ".training.";
    seed = scenario.seed();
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
            examples(train.all(), scenario, learns).flatMap(List::iterator),
            train.rows(),
            PairEncoding.of(learns, model),
            scenario.samples().dt());
    scaler = fitted;
    rowsPerWorker = Math.toIntExact(train.rows() / workers * (learns == Learns.GAIN ? 2 : 1));
    rows = cache(examples.map(fitted::rows), "training rows");
    someTrain = cache(train.blocks(TRAIN_ROWS_MEASURED, 1), "measured train samples");
    validation = cache(held.blocks(held.rows(), Math.max(2, workers)), "validation samples");
  }

  @Override
  public Score score() {
    return Score.ERROR;
  }

  @Override
  public Learner learner(List<Layer> hidden) {
    return new SampleLearner(start(hidden));
  }

  @Override
  public String adviceOnDivergence() {
    return "lower " + trainingKey + "learning-rate from " + settings.training().learningRate();
  }

  /** Too high a rate throws the error up at some point. With too few steps it falls all along. */
  @Override
  public List<String> warnings(Candidate.Result best) {
    if (best.best().validation() < 100) {
      return List.of();
    }
    List<Layer> hidden = settings.candidates().get(best.number() - 1);
    double before = fit(validation, start(hidden)).mrePercent();
    boolean fell = true;
    for (Point point : best.curve()) {
      fell &= point.validation() <= ROUGHNESS * before;
      before = point.validation();
    }
    String advice =
        fell
            ? "it fell all along, so raise " + trainingKey + "epochs, or learning-rate"
            : "it rose on the way, so " + adviceOnDivergence();
    return List.of("the network's error is larger than what it should learn; " + advice);
  }

  @Override
  public void close() {
    if (!rows.context().isStopped()) {
      List.of(rows, someTrain, validation).forEach(cached -> cached.unpersist(false));
    }
  }

  private LayerStack start(List<Layer> hidden) {
    Scaling scaling = scaler.scaling();
    return InitialWeights.draw(
        scaling.inputs().size(), hidden, scaling.outputs().size(), Keys.stream(seed, "weights"));
  }

  private Network scaled(LayerStack stack) {
    return new Network(settings.learns(), scaler.scaling(), stack);
  }

  private Fit fit(JavaRDD<SampleBlock> samples, LayerStack stack) {
    return Fit.measure(samples, model, settings.learns(), scaled(stack).controller(model));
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

  private final class SampleLearner implements Learner {
    private final LayerStack start;
    private final Dl4jTrainer trainer;

    SampleLearner(LayerStack start) {
      this.start = start;
      long key = Keys.stream(seed, "minibatches");
      trainer = new Dl4jTrainer(rows, rowsPerWorker, start, settings.training(), key);
    }

    @Override
    public int plannedEpochs(List<Point> curve) {
      return settings.training().epochs();
    }

    @Override
    public TrainingCheckpoint start() {
      return TrainingCheckpoint.start(trainer.parameters(), trainer.optimizerState());
    }

    @Override
    public TrainingCheckpoint period(TrainingCheckpoint from, int epochs) {
      trainer.train(from, epochs);
      int epoch = from.epoch() + epochs;
      LayerStack stack = start.with(trainer.parameters());
      Fit held = fit(validation, stack);
      double train = fit(someTrain, stack).mrePercent();
      Point end =
          new Point(epoch, trainer.learningRate(epoch), train, held.mrePercent(), held.mse());
      return from.then(end, trainer.parameters(), trainer.optimizerState());
    }

    @Override
    public Trained network(float[] parameters) {
      return scaled(start.with(parameters));
    }
  }
}
