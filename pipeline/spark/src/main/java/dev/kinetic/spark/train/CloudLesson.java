package dev.kinetic.spark.train;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ControllerKind;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.learning.DecayingRate;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.Trained;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.policy.AgentPool;
import dev.kinetic.core.policy.CloudPlan;
import dev.kinetic.core.policy.Descent;
import dev.kinetic.core.policy.Descent.Position;
import dev.kinetic.core.policy.Policy;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.cluster.TaskJvm;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.NetworkSettings.Optimizer;
import dev.kinetic.spark.settings.NetworkSettings.Training;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.train.TrainingCheckpoint.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Clouds of the scenario's own agents, on whose cost a policy is trained. */
final class CloudLesson implements Lesson {
  /** The agents of an epoch, unless {@code batch-size} says otherwise. */
  private static final int BATCH = 256;

  /** Validation simulates the same few populations after every round. */
  private static final int VALIDATIONS = 4;

  /** Each is as large as this many clouds, since a small one may favour another policy. */
  private static final int CLOUDS_PER_VALIDATION = 8;

  /** The agents on which the result meets its rivals. For a dense model {@code exact} is slow. */
  private static final int CONTESTANTS = 4096;

  private static final int CONTESTANTS_IF_DENSE = 256;

  /** A cost has to be higher by this share to be worse beyond the noise of the contest. */
  private static final double MARGIN = 0.005;

  private final String network;
  private final Training training;
  private final long seed;
  private final Descent descent;
  private final Workers workers;

  CloudLesson(
      StageContext context, Scenario scenario, String name, Training training, TaskJvm jvm) {
    network = "networks." + name;
    this.training = training;
    seed = scenario.seed();
    AgentPool pool = AgentPool.of(agents(context.folder(), scenario), Keys.stream(seed, "pool"));
    int agents = Math.min(cloudSize(training), pool.size());
    descent =
        new Descent(
            new CloudPlan(scenario.problem(), scenario.simulation().time(), pool, agents),
            new DecayingRate(training.learningRate(), training.epochs()),
            training.optimizer() == Optimizer.SOAP);
    workers = new Workers(context, descent, jvm, training.workers());
  }

  /** Refuses a horizon whose reverse pass would not fit the heap of the JVM that runs it. */
  static void requireFits(Scenario scenario, String name, Training training, TaskJvm jvm) {
    TimeGrid time = scenario.simulation().time();
    int atOnce = Math.min(jvm.cores(), training.workers());
    long bytes = atOnce * CloudPlan.bytes(scenario.problem(), time, cloudSize(training));
    // The other half is for Spark, the pool and the garbage collector.
    if (2 * bytes > jvm.heap()) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "the policy %s cannot be trained over %d steps: going back through them takes %.1f GiB,"
                  + " and half the heap is %.1f GiB. Take fewer and longer simulation.steps, lower"
                  + " networks.%1$s.training.batch-size from %d, or give --conf %s=%dg",
              name,
              time.steps(),
              bytes / 0x1p30,
              jvm.heap() / 0x1p31,
              training.batchSize().orElse(BATCH),
              jvm.heapKey(),
              (long) Math.ceil(2.3 * bytes / 0x1p30)));
    }
  }

  @Override
  public Score score() {
    return Score.COST;
  }

  @Override
  public Learner learner(List<Layer> hidden) {
    long key = Keys.stream(seed, "weights");
    return new CloudLearner(
        workers
            .run(1, (own, piece, threads) -> own.clouds().untrained(hidden, key, threads))
            .get(0));
  }

  @Override
  public String adviceOnDivergence() {
    long key = Keys.stream(seed, "validation");
    String fault =
        workers
            .run(
                1,
                (own, piece, threads) ->
                    own.clouds().fault(key).map(text -> text + "; ").orElse(""))
            .get(0);
    return (fault + "the clouds' cost was never finite, so shorten simulation.dt, or lower ")
        + (network + ".training.learning-rate from " + training.learningRate());
  }

  @Override
  public List<String> warnings(Candidate.Result best) {
    Trained policy = best.network();
    long key = Keys.stream(seed, "contest");
    List<ControllerKind> rivals = List.of(ControllerRegistry.NONE, ControllerRegistry.EXACT);
    List<Double> costs =
        workers.run(3, (own, piece, threads) -> contest(own.clouds(), policy, piece, key));
    List<String> warnings = new ArrayList<>();
    double cost = costs.get(rivals.size());
    for (int rival = 0; rival < rivals.size(); rival++) {
      double other = costs.get(rival);
      if (cost > other + MARGIN * Math.abs(other)) {
        warnings.add(
            String.format(
                Locale.ROOT,
                "the policy is worse than %s: on the same sample of agents it costs %.4g against"
                    + " %.4g; raise %s.training.epochs, or lower its learning-rate if the curve jumps",
                rivals.get(rival).name(),
                cost,
                other,
                network));
      }
    }
    return warnings;
  }

  @Override
  public void close() {
    workers.close();
  }

  private static double contest(CloudPlan plan, Trained policy, int entrant, long key) {
    int agents =
        plan.problem().model() instanceof IsotropicModel ? CONTESTANTS : CONTESTANTS_IF_DENSE;
    return plan.contest(agents, key)
        .cost(
            () ->
                switch (entrant) {
                  case 0 -> ControllerRegistry.NONE.make(plan.problem());
                  case 1 -> ControllerRegistry.EXACT.make(plan.problem());
                  default -> policy.controller(plan.problem().model());
                });
  }

  private static int cloudSize(Training training) {
    return training.batchSize().orElse(BATCH) / Descent.CLOUDS;
  }

  /**
   * A law is drawn afresh, so that the policy depends neither on the count of agents nor on them.
   */
  private static Population agents(RunFolder folder, Scenario scenario) {
    Problem problem = scenario.problem();
    Population agents = InitialPopulation.open(folder, scenario);
    if (agents instanceof DrawnPopulation drawn) {
      long key = Keys.stream(scenario.seed(), "agents to train on");
      agents =
          new DrawnPopulation(drawn.shape(), AgentPool.capacity(drawn.shape()), key, drawn.law());
    }
    return problem.domain().admit(agents);
  }

  private final class CloudLearner implements Learner {
    private final Policy start;
    private Position position;

    CloudLearner(Policy start) {
      this.start = start;
      position = Position.start(start.stack());
    }

    @Override
    public Point round(int firstEpoch, int epochs) {
      Policy policy = start;
      Position from = position;
      long key = Keys.stream(seed, "clouds");
      position =
          Position.mean(
              workers.run(
                  training.workers(),
                  (own, worker, threads) ->
                      own.descend(
                          policy, from, firstEpoch, epochs, Keys.child(key, worker), threads)));
      double[] costs = validate(start.with(position.parameters()));
      double mean = Arrays.stream(costs).average().orElseThrow();
      double squares = Arrays.stream(costs).map(cost -> (cost - mean) * (cost - mean)).sum();
      double error = Math.sqrt(squares / (costs.length * (costs.length - 1.0)));
      int epoch = firstEpoch + epochs;
      return new Point(epoch, descent.rate().at(epoch - 1), position.cost(), mean, error);
    }

    private double[] validate(Policy policy) {
      long key = Keys.stream(seed, "validation");
      int agents = CLOUDS_PER_VALIDATION * cloudSize(training);
      return workers
          .run(
              VALIDATIONS,
              (own, piece, threads) ->
                  own.clouds().contest(agents, Keys.child(key, piece)).cost(() -> policy))
          .stream()
          .mapToDouble(Double::doubleValue)
          .toArray();
    }

    @Override
    public float[] parameters() {
      return position.parameters();
    }

    @Override
    public float[] optimizerState() {
      return position.optimizer();
    }

    @Override
    public void restore(float[] parameters, float[] optimizerState) {
      position = new Position(parameters, optimizerState, Double.NaN);
    }

    @Override
    public Trained network(float[] parameters) {
      return start.with(parameters);
    }
  }
}
