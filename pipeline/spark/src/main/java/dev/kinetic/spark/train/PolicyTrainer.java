package dev.kinetic.spark.train;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.Partners;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.control.NominalController;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.Trained;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.policy.CloudPlan;
import dev.kinetic.core.policy.Cycle;
import dev.kinetic.core.policy.Descent;
import dev.kinetic.core.policy.Descent.Position;
import dev.kinetic.core.policy.Family;
import dev.kinetic.core.policy.Family.Member;
import dev.kinetic.core.policy.Outset;
import dev.kinetic.core.policy.Policy;
import dev.kinetic.core.policy.PolicyInput;
import dev.kinetic.core.policy.Risk;
import dev.kinetic.core.policy.Survey;
import dev.kinetic.core.policy.TrainingSchedule;
import dev.kinetic.core.policy.TrainingSchedule.Outline;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.Pilot;
import dev.kinetic.spark.settings.NetworkSettings.Optimizer;
import dev.kinetic.spark.settings.NetworkSettings.Training;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.train.TrainingCheckpoint.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;

/** Clouds of the scenario's own agents, on whose cost a policy is trained. */
final class PolicyTrainer implements Trainer {
  /** Where nothing is uncertain, validation simulates so many populations after every period. */
  private static final int VALIDATIONS = 4;

  /** Each is as large as this many clouds, since a small one may favour another policy. */
  private static final int CLOUDS_PER_VALIDATION = 8;

  /** The worst cost has a corner at its least, and so magnifies the chance of a sample. */
  private static final int CLOUDS_FOR_THE_WORST = 32;

  /** The same where the work grows as the square of the agents. */
  private static final int CLOUDS_IF_QUADRATIC = 2;

  private static final int CONTEST_AGENTS = 4096;

  private final String trainingKey;
  private final Training training;
  private final long seed;
  private final Family family;
  private final Descent descent;
  private final int validationAgents;
  private final List<String> onClouds = new ArrayList<>();
  private final Workers workers;
  private final Survey survey;
  private final TrainingSchedule schedule;
  private final boolean isTold;

  PolicyTrainer(StageContext context, PolicyClouds clouds) {
    trainingKey = "networks." + clouds.name() + ".training";
    training = clouds.settings().training();
    seed = clouds.scenario().seed();
    isTold = clouds.settings().sees().isPresent();
    family = clouds.family(context.folder());
    CloudPlan middle = family.middle();
    int needed = clouds.agentsForNeighbours(middle.problem(), middle.pool());
    if (needed > middle.agents() && training.batchSize().isEmpty()) {
      onClouds.add(
          PolicyWarnings.onNeighbours(trainingKey, middle.agents(), needed * clouds.perEpoch()));
    }
    List<PolicyInput> sees = clouds.settings().inputsIn(clouds.scenario());
    int size = family.risk() == Risk.WORST ? CLOUDS_FOR_THE_WORST : CLOUDS_PER_VALIDATION;
    validationAgents = middle.agents() * (middle.isQuadratic(sees) ? CLOUDS_IF_QUADRATIC : size);
    descent = new Descent(family, training.optimizer() == Optimizer.SOAP);
    workers = new Workers(context, descent, clouds.jvm(), training.workers());
    long key = Keys.stream(seed, "survey");
    Outset outset = new Outset(family, sees, key);
    survey =
        workers
            .run(1, (own, piece, threads) -> new Survey(own.family(), outset, key, threads))
            .get(0);
    schedule =
        new TrainingSchedule(
            survey.distances(),
            training.isOpenEnded() ? OptionalInt.empty() : OptionalInt.of(training.epochs()),
            training.learningRate(),
            risk(validate(survey.linearLaw(List.of(), 0, key))));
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
    return survey.fault().isEmpty()
        ? "the clouds' cost was never finite, so shorten simulation.dt, or lower "
            + (trainingKey + ".learning-rate from " + training.learningRate())
        : "the clouds' cost was never finite, since " + survey.fault();
  }

  @Override
  public List<String> warnings(Candidate.Result best) {
    PolicyWarnings words =
        new PolicyWarnings(trainingKey, training, survey, schedule.uncontrolled(), isTold);
    List<String> warnings = new ArrayList<>(onClouds);
    warnings.addAll(words.on(best, outline(best.curve()).isCutShort()));
    // With other inputs than `exact` has, a policy may rightly cost more.
    if (!isTold) {
      warnings.addAll(words.besideExact(contest(best.network()), contest(null)));
    }
    return warnings;
  }

  @Override
  public void close() {
    workers.close();
  }

  /** The risk of a policy, or else of {@code exact}, which believes in the middle of the ranges. */
  private double contest(@Nullable Trained policy) {
    long key = Keys.stream(seed, "contest");
    List<Member> members = family.surveyed();
    return family.riskOf(
        members,
        workers.run(
            members.size(), (own, piece, threads) -> contest(own.family(), piece, policy, key)));
  }

  /** So few agents show nothing of a rare group. */
  private static double contest(Family family, int member, @Nullable Trained policy, long key) {
    CloudPlan plan = family.clouds(family.surveyed().get(member), CONTEST_AGENTS, key);
    Problem problem = plan.problem();
    Problem middle = family.middle().problem();
    try {
      Controller controller;
      if (policy != null) {
        controller = policy.controller(problem);
      } else {
        Controller exact = ControllerRegistry.EXACT.make(middle);
        controller = family.isUncertain() ? NominalController.of(middle, exact) : exact;
      }
      return plan.pool().hasRareGroup()
          ? Double.NaN
          : new Pilot(problem, controller, plan.time(), plan.partners() == Partners.ALL)
              .cost(plan.pool(), key);
    } catch (InputException noSuchLaw) {
      return Double.NaN;
    }
  }

  /** The cost of each judged member, or of the only one several times. */
  private List<Double> validate(Policy policy) {
    long stream = Keys.stream(seed, "validation");
    int agents = validationAgents;
    return workers.run(
        Math.max(VALIDATIONS, family.judged().size()),
        (own, piece, threads) -> {
          Family all = own.family();
          // The greatest of many noisy costs would mostly show the noise.
          long key = Keys.child(stream, all.risk() == Risk.WORST ? 0 : piece);
          Member member = all.judged().get(piece % all.judged().size());
          return all.clouds(member, agents, key).cost(policy, key);
        });
  }

  private double risk(List<Double> costs) {
    return family.isUncertain()
        ? family.riskOf(family.judged(), costs)
        : costs.stream().reduce(0.0, Double::sum) / costs.size();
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

    PolicyLearner(List<Layer> hidden) {
      this.hidden = hidden;
      linear = survey.linearLaw(hidden, survey.linearRate(), Keys.stream(seed, "weights"));
    }

    @Override
    public int plannedEpochs(List<Point> curve) {
      return curve.isEmpty() ? 0 : outline(curve).epochs();
    }

    @Override
    public TrainingCheckpoint start() {
      Position first = descent.start(linear);
      return TrainingCheckpoint.start(first.parameters(), first.optimizer());
    }

    @Override
    public TrainingCheckpoint period(TrainingCheckpoint from, int epochs) {
      Position position = new Position(from.parameters(), from.optimizerState(), Double.NaN);
      double rate = 0;
      if (epochs > 0) {
        Outline outline = outline(from.curve());
        int first = from.epoch() - (outline.epochs() - outline.last().epochs());
        position = first == 0 ? restart(outline.last(), from, position) : position;
        position = train(position, outline, first, epochs);
        rate = outline.last().rate().at(first + epochs - 1);
      }
      List<Double> costs = validate(linear.with(position.parameters()));
      SummaryStatistics spread = new SummaryStatistics();
      costs.forEach(spread::addValue);
      double mean = risk(costs);
      double error = Math.sqrt(spread.getVariance() / costs.size());
      double train = epochs == 0 ? mean : position.cost();
      Point end = new Point(from.epoch() + epochs, rate, train, mean, error);
      return from.then(end, position.parameters(), position.optimizer());
    }

    private Position restart(Cycle cycle, TrainingCheckpoint from, Position before) {
      return descent.restart(
          cycle.start() == Cycle.FROM_THE_BEST
              ? linear.with(from.bestParameters())
              : survey.start(hidden, cycle.start(), Keys.stream(seed, "weights")),
          before);
    }

    /** The epochs count from the start of their cycle. */
    private Position train(Position from, Outline outline, int first, int epochs) {
      Policy policy = linear;
      Cycle cycle = outline.last();
      long key = Keys.child(Keys.stream(seed, "clouds"), outline.cycles().size());
      return Position.mean(
          workers.run(
              training.workers(),
              (own, worker, threads) ->
                  own.descend(
                      policy, from, cycle, first, epochs, Keys.child(key, worker), threads)));
    }

    @Override
    public Trained network(float[] parameters) {
      return linear.with(parameters);
    }
  }
}
