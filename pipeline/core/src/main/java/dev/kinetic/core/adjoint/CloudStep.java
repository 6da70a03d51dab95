package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.Jumps;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.KeyedNormals;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.Rates;
import dev.kinetic.core.step.Ring;
import dev.kinetic.core.step.Step;
import dev.kinetic.core.step.WholeGroup;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The {@link Step} of a cloud, forwards and backwards. The caller keeps what {@link Kept} holds.
 */
final class CloudStep {
  private static final int TERMINAL_PARTNERS = 16;

  private final Problem problem;
  private final Shape shape;
  private final TimeGrid time;
  private final double[] times;
  private final Partners partners;
  private final int n;
  private final WholeGroup cloud;
  private final Ring meetings;
  private final Step phases;
  private final Drift drift;
  private final ReversePass reverse;
  private final Rates byRates;
  private final double[][] byPush;
  private final double[] normals;
  private final int[] ids;

  /** By agent: how long its interaction lasts in this step, which is 0 if it has none. */
  private final double[] duration;

  private final double[] timeStep;

  /** Each agent's share of the population. They add up to 1. */
  final double[] weights;

  final Jumps modelJumps = new Jumps();
  final Jumps costJumps = new Jumps();

  /** The sum of the weights up to and with each agent's. */
  private final double[] cumulative;

  private final int[] chosen;
  private long key;
  private KeyedNormals noise = new KeyedNormals(0);

  /** What the reverse pass needs of a step, by column and then by agent. */
  static final class Kept {
    final double[][] rows;

    /** Those same columns, and then the population terms. */
    final double[][] wide;

    final double[][] u;
    final double[] actuation;

    /** The weight of each agent's price in the cost. */
    final double[] priceWeights;

    /** Whether a wall turned the agent round on each axis. */
    final boolean[][] turned;

    Kept(Problem problem, int agents) {
      wide = new double[problem.shape().rowWidth() + problem.populationTerms().size()][agents];
      rows = Arrays.copyOf(wide, problem.shape().rowWidth());
      u = new double[problem.shape().dimension()][agents];
      actuation = new double[agents];
      priceWeights = new double[agents];
      turned = new boolean[problem.domain().axes().size()][agents];
    }
  }

  CloudStep(Problem problem, TimeGrid time, int agents, Partners partners) {
    this.problem = problem;
    this.time = time;
    this.partners = partners;
    n = agents;
    shape = problem.shape();
    times = time.times();
    cloud = new WholeGroup(problem, problem.populationTerms(), n, modelJumps);
    meetings = new Ring(cloud);
    phases = new Step(problem, meetings, n, modelJumps, costJumps);
    drift = Drift.of(problem, meetings, phases, modelJumps);
    byRates = new Rates(problem, n);
    reverse = new ReversePass(cloud);
    timeStep = new double[n];
    byPush = new double[shape.dimension()][n];
    normals = new double[n];
    duration = new double[n];
    ids = IntStream.range(0, n).toArray();
    weights = cloud.weights;
    cumulative = new double[n];
    chosen = new int[n];
  }

  void weigh(double[] shares) {
    cloud.weigh(shares);
    for (int i = 0; i < n; i++) {

      cumulative[i] = weights[i] + (i > 0 ? cumulative[i - 1] : 0);
    }
  }

  void dampStiffMeetings() {
    reverse.stiff = new StiffMeetings(shape);
  }

  void rekey(long newKey) {
    key = newKey;
    noise = new KeyedNormals(key);
  }

  /** Moves the rows under their controls. Returns the mean of the running cost's formulas. */
  double forward(int step, Kept now, double[][] next) {
    Rates rates = phases.rates;
    cloud.findTerms(now.wide, times[step]);
    meet(step);
    phases.actuate(now.u);
    phases.findRates(drift, phases.force, phases.noise, phases.running);
    System.arraycopy(rates.actuation, 0, now.actuation, 0, n);
    for (int i = 0; i < n; i++) {
      now.priceWeights[i] = weights[i] * duration[i] * rates.acting[i];
    }
    for (int column = 0; column < next.length; column++) {
      System.arraycopy(now.rows[column], 0, next[column], 0, n);
    }
    phases.move(next, timeStep, isCertain(step) ? timeStep : duration);
    phases.shake(next, ids, noise, step, time.dt(step));
    for (int axis = 0; axis < now.turned.length; axis++) {
      Domain.Axis walls = problem.domain().axes().get(axis);
      for (int i = 0; i < n; i++) {
        now.turned[axis][i] = walls.turns(next[axis][i]);
      }
    }
    phases.confine(next);
    return Columns.dot(weights, rates.running);
  }

  /**
   * Turns the gradient by the next state into that by this one, with the running cost's formulas,
   * and writes the gradient by the control, without its price.
   */
  void backward(int step, Kept now, double[][] byState, double[][] byControl) {
    double dt = time.dt(step);
    cloud.take(now.wide);
    meet(step);
    unturn(now.turned, byState);
    Accumulate.clear(byRates.drift, n);
    Accumulate.clear(byRates.noise, n);
    Arrays.fill(byRates.actuation, 0);
    Arrays.fill(byRates.running, 0);
    Accumulate.scaled(byRates.running, dt, weights, n);
    for (int axis = 0; axis < shape.dimension(); axis++) {
      int y = shape.drivenOffset() + axis;
      Columns.addProduct(byRates.drift[y], duration, byState[y], n);
      System.arraycopy(byRates.drift[y], 0, byPush[axis], 0, n);
      if (problem.hasNoise()) {
        noise.fill(normals, step, ids, axis, n);
        Accumulate.product(byRates.noise[axis], Math.sqrt(dt), byState[y], normals, n);
      }
      if (shape.order() == 2) {
        Accumulate.scaled(byRates.drift[axis], isCertain(step) ? dt : 0, byState[axis], n);
        Accumulate.scaled(byState[y], dt, byState[axis], n);
      }
    }
    phases.push(now.u, now.actuation);
    reverse.begin(byState);
    reverse.throughRates(drift, phases, meetings, byRates, byPush);
    Accumulate.clear(byControl, n);
    for (int axis = 0; axis < shape.dimension(); axis++) {
      Columns.addProduct(byControl[axis], byPush[axis], now.actuation, n);
      Columns.addProduct(byRates.actuation, byPush[axis], now.u[axis], n);
    }
    reverse.through(phases.actuation, meetings, byRates.actuation);
    reverse.end(times[step]);
  }

  /** The mean terminal cost. */
  double terminal(Kept last) {
    if (phases.terminal.isZero()) {
      return 0;
    }
    cloud.findTerms(last.wide, times[time.steps()]);
    meetAtTheEnd();
    phases.findRates(phases.terminal);
    return Columns.dot(weights, phases.rates.terminal);
  }

  void pullBackTerminal(Kept last, double[][] byState) {
    if (phases.terminal.isZero()) {
      return;
    }
    cloud.take(last.wide);
    meetAtTheEnd();
    reverse.begin(byState);
    reverse.through(phases.terminal, meetings, weights);
    reverse.end(times[time.steps()]);
  }

  private double strength(int step) {
    return partners == Partners.ALL ? time.dt(step) : time.strength(step);
  }

  private boolean isCertain(int step) {
    return strength(step) == time.dt(step);
  }

  private void meet(int step) {
    long stepKey = Keys.child(Keys.stream(key, "meetings"), step);
    if (partners == Partners.RANDOM && cloud.isWeighted) {
      meetings.planWith(drawPartners(Keys.child(stepKey, -1)));
    } else if (partners == Partners.RANDOM) {
      meetings.plan(1 + (int) (Keys.uniform(stepKey) * (n - 1)), 1);
    }
    meetings.begin(0, n, times[step], strength(step));
    Arrays.fill(timeStep, time.dt(step));
    Arrays.fill(duration, strength(step));
    double probability = time.dt(step) / strength(step);
    for (int i = 0; probability < 1 && i < n; i++) {
      duration[i] *= Keys.uniform(Keys.child(stepKey, i)) < probability ? 1 : 0;
    }
  }

  /** Nobody moves any more, so further partners only lower the noise, at little cost. */
  private void meetAtTheEnd() {
    meet(time.steps());
    if (partners == Partners.RANDOM && !cloud.isWeighted) {
      meetings.plan(1, Math.min(n - 1, TERMINAL_PARTNERS));
    }
  }

  /** Each agent meets another with that one's share of the population as its chance. */
  private int[] drawPartners(long drawKey) {
    for (int i = 0; i < n; i++) {
      double place = cumulative[i] + Keys.uniform(Keys.child(drawKey, i)) * (1 - weights[i]);
      int found = Arrays.binarySearch(cumulative, place < 1 ? place : place - 1);
      chosen[i] = (found < 0 ? -found - 1 : found + 1) % n;
      // Only rounding can lead back to the agent itself.
      chosen[i] = chosen[i] == i ? (i + 1) % n : chosen[i];
    }
    return chosen;
  }

  private void unturn(boolean[][] turned, double[][] byState) {
    for (int axis = 0; axis < turned.length; axis++) {
      for (int column = axis; column < shape.width(); column += shape.dimension()) {
        for (int i = 0; i < n; i++) {
          byState[column][i] *= turned[axis][i] ? -1 : 1;
        }
      }
    }
  }
}
