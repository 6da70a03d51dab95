package dev.kinetic.spark.train;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.Trained;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.policy.CloudPlan;
import dev.kinetic.core.policy.Cycle;
import dev.kinetic.core.policy.Descent;
import dev.kinetic.core.policy.Descent.Position;
import dev.kinetic.core.policy.Policy;
import dev.kinetic.core.policy.Survey;
import dev.kinetic.core.policy.TrainingSchedule;
import dev.kinetic.core.policy.TrainingSchedule.Outline;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.AgentSample;
import dev.kinetic.core.sample.SmallSimulations;
import dev.kinetic.spark.cluster.TaskJvm;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.NetworkSettings.Optimizer;
import dev.kinetic.spark.settings.NetworkSettings.Training;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.train.TrainingCheckpoint.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Clouds of the scenario's own agents, on whose cost a policy is trained. */
final class PolicyTrainer implements Trainer {
  /** The agents of an epoch, unless {@code batch-size} says otherwise. */
  private static final int BATCH = 256;

  /** Validation simulates the same few populations after every period. */
  private static final int VALIDATIONS = 4;

  /** Each is as large as this many clouds, since a small one may favour another policy. */
  private static final int CLOUDS_PER_VALIDATION = 8;

  private static final int POOL = 1 << 16;

  private final String trainingKey;
  private final Training training;
  private final long seed;
  private final Workers workers;
  private final Survey survey;
  private final TrainingSchedule schedule;

  PolicyTrainer(
      StageContext context, Scenario scenario, String name, Training training, TaskJvm jvm) {
    trainingKey = "networks." + name + ".training";
    this.training = training;
    seed = scenario.seed();
    Population agents = InitialPopulation.open(context.folder(), scenario);
    AgentSample pool =
        AgentSample.ofLaw(scenario.problem(), agents, POOL, Keys.stream(seed, "pool"));
    CloudPlan clouds =
        new CloudPlan(scenario.problem(), scenario.simulation().time(), pool, cloudSize(training));
    workers =
        new Workers(
            context,
            new Descent(clouds, training.optimizer() == Optimizer.SOAP),
            jvm,
            training.workers());
    long key = Keys.stream(seed, "survey");
    survey = workers.run(1, (own, piece, threads) -> Survey.of(own.clouds(), key, threads)).get(0);
    schedule =
        new TrainingSchedule(
            survey.distances(),
            training.isOpenEnded() ? OptionalInt.empty() : OptionalInt.of(training.epochs()),
            training.learningRate(),
            validate(survey.linearLaw(List.of(), 0, key)).getSum() / VALIDATIONS);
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
    return new PolicyLearner(hidden);
  }

  @Override
  public String adviceOnDivergence() {
    return (survey.fault().isEmpty() ? "" : survey.fault() + "; ")
        + "the clouds' cost was never finite, so shorten simulation.dt, or lower "
        + (trainingKey + ".learning-rate from " + training.learningRate());
  }

  @Override
  public List<String> warnings(Candidate.Result best) {
    PolicyWarnings words =
        new PolicyWarnings(trainingKey, training, survey, schedule.uncontrolled());
    List<String> warnings = new ArrayList<>(words.on(best, outline(best.curve()).isCutShort()));
    Trained policy = best.network();
    long key = Keys.stream(seed, "contest");
    List<Double> costs =
        workers.run(2, (own, piece, threads) -> contest(own.clouds(), policy, piece, key));
    warnings.addAll(words.besideExact(costs.get(0), costs.get(1)));
    return warnings;
  }

  @Override
  public void close() {
    workers.close();
  }

  /** The cost of the policy, or of {@code exact}. So few agents show nothing of a rare group. */
  private static double contest(CloudPlan plan, Trained policy, int entrant, long key) {
    Problem problem = plan.problem();
    try {
      Controller controller =
          entrant == 0
              ? policy.controller(problem.model())
              : ControllerRegistry.EXACT.make(problem);
      return plan.pool().hasRareGroup()
          ? Double.NaN
          : new SmallSimulations(problem, plan.time(), plan.pool(), /* allPartners= */ false)
              .cost(controller, key);
    } catch (InputException noSuchLaw) {
      return Double.NaN;
    }
  }

  private static int cloudSize(Training training) {
    return training.batchSize().orElse(BATCH) / Descent.CLOUDS;
  }

  private SummaryStatistics validate(Policy policy) {
    long key = Keys.stream(seed, "validation");
    int agents = CLOUDS_PER_VALIDATION * cloudSize(training);
    SummaryStatistics costs = new SummaryStatistics();
    workers
        .run(
            VALIDATIONS,
            (own, piece, threads) -> own.clouds().cost(policy, agents, Keys.child(key, piece)))
        .forEach(costs::addValue);
    return costs;
  }

  /** The cycles so far and the next, from the lowest cost of each that the curve has finished. */
  private Outline outline(List<Point> curve) {
    List<Double> costs = new ArrayList<>(List.of(curve.get(0).validation()));
    Outline outline = schedule.after(costs);
    int done = curve.get(curve.size() - 1).epoch();
    while (costs.size() <= outline.cycles().size() && outline.epochs() <= done) {
      int end = outline.epochs();
      int first = end - outline.last().epochs();
      costs.add(
          curve.stream()
              .filter(point -> point.epoch() > first && point.epoch() <= end)
              .mapToDouble(Point::validation)
              .min()
              .orElseThrow());
      outline = schedule.after(costs);
    }
    return outline;
  }

  /** Its curve starts at epoch 0 with the best linear law, so that it never ends above that. */
  private final class PolicyLearner implements Learner {
    private final List<Layer> hidden;
    private final Policy linear;
    private Position position;

    PolicyLearner(List<Layer> hidden) {
      this.hidden = hidden;
      linear = survey.linearLaw(hidden, survey.linearRate(), Keys.stream(seed, "weights"));
      position = Position.start(linear);
    }

    @Override
    public int plannedEpochs(List<Point> curve) {
      return curve.isEmpty() ? 0 : outline(curve).epochs();
    }

    @Override
    public Point period(List<Point> curve, float[] best, int firstEpoch, int epochs) {
      double rate = epochs == 0 ? 0 : train(outline(curve), best, firstEpoch, epochs);
      SummaryStatistics costs = validate(linear.with(position.parameters()));
      double mean = costs.getSum() / VALIDATIONS;
      double error = Math.sqrt(costs.getVariance() / VALIDATIONS);
      return new Point(
          firstEpoch + epochs, rate, epochs == 0 ? mean : position.cost(), mean, error);
    }

    /** Returns the learning rate of the last of these epochs. */
    private double train(Outline outline, float[] best, int firstEpoch, int epochs) {
      Cycle cycle = outline.last();
      int first = firstEpoch - (outline.epochs() - cycle.epochs());
      if (first == 0) {
        position =
            Position.start(
                cycle.start() == Cycle.FROM_THE_BEST
                    ? linear.with(best)
                    : survey.start(hidden, cycle.start(), Keys.stream(seed, "weights")));
      }
      Policy policy = linear;
      Position from = position;
      long key = Keys.child(Keys.stream(seed, "clouds"), outline.cycles().size());
      position =
          Position.mean(
              workers.run(
                  training.workers(),
                  (own, worker, threads) ->
                      own.descend(
                          policy, from, cycle, first, epochs, Keys.child(key, worker), threads)));
      return cycle.rate().at(first + epochs - 1);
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
      return linear.with(parameters);
    }
  }
}
