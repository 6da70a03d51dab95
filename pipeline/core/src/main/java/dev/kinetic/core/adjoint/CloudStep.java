package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.Jumps;
import dev.kinetic.core.model.PairMatrices;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.KeyedNormals;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One time step of a cloud, forwards and backwards. The caller keeps what {@link Kept} holds. */
final class CloudStep {
  private static final int TERMINAL_PARTNERS = 16;

  private final Problem problem;
  private final Shape shape;
  private final TimeGrid time;
  private final double[] times;
  private final Partners partners;
  private final int n;
  private final Meetings meetings;
  private final FormulaRates formulas;
  private final @Nullable JavaDrift java;
  private final Rates rates;
  private final Rates byRates;
  private final double[][] push;
  private final double[][] byPush;
  private final double[] normals;
  private final int[] ids;

  /** By agent: how long its interaction lasts in this step, which is 0 if it has none. */
  private final double[] duration;

  /** Each agent's share of the population. They add up to 1. */
  final double[] weights;

  final Jumps modelJumps = new Jumps();
  final Jumps costJumps = new Jumps();

  /** The sum of the weights up to and with each agent's. */
  private final double[] cumulative;

  private final int[] chosen;
  private boolean isWeighted;
  private @Nullable StiffMeetings stiff;
  private long key;
  private KeyedNormals noise = new KeyedNormals(0);

  /** What the reverse pass needs of a step, by column and then by agent. */
  static final class Kept {
    final double[][] rows;
    final double[][] u;
    final double[] actuation;

    /** The weight of each agent's price in the cost. */
    final double[] priceWeights;

    /** Whether a wall turned the agent round on each axis. */
    final boolean[][] turned;

    Kept(Problem problem, int agents) {
      rows = new double[problem.shape().rowWidth()][agents];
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
    meetings = new Meetings(problem, n);
    // An agent stands for its neighbourhood, which is 1/n of its partners and pulls it nowhere.
    formulas =
        new FormulaRates(
            problem, meetings, partners == Partners.ALL ? (n - 1.0) / n : 1, modelJumps, costJumps);
    java = formulas.hasDrift() ? null : new JavaDrift(problem.model(), meetings);
    rates = new Rates(problem, n);
    byRates = new Rates(problem, n);
    push = new double[shape.dimension()][n];
    byPush = new double[shape.dimension()][n];
    normals = new double[n];
    duration = new double[n];
    ids = IntStream.range(0, n).toArray();
    weights = new double[n];
    Arrays.fill(weights, 1.0 / n);
    cumulative = new double[n];
    chosen = new int[n];
  }

  void weigh(double[] shares) {
    System.arraycopy(shares, 0, weights, 0, n);
    isWeighted = false;
    for (int i = 0; i < n; i++) {
      isWeighted |= weights[i] != weights[0];
      cumulative[i] = weights[i] + (i > 0 ? cumulative[i - 1] : 0);
    }
  }

  void dampStiffMeetings() {
    stiff = new StiffMeetings(shape);
  }

  void rekey(long newKey) {
    key = newKey;
    noise = new KeyedNormals(key);
  }

  /** Moves the rows under their controls. Returns the mean of the running cost's formulas. */
  double forward(int step, Kept now, double[][] next) {
    double dt = time.dt(step);
    meet(step);
    formulas.evaluate(now.rows, times[step], strength(step), rates);
    System.arraycopy(rates.actuation, 0, now.actuation, 0, n);
    for (int i = 0; i < n; i++) {
      now.priceWeights[i] = weights[i] * duration[i] * rates.acting[i];
    }
    findPush(now);
    if (java != null) {
      java.add(now.rows, push, times[step], strength(step), rates.drift);
    }
    for (int column = 0; column < next.length; column++) {
      System.arraycopy(now.rows[column], 0, next[column], 0, n);
    }
    for (int axis = 0; axis < shape.dimension(); axis++) {
      int y = shape.drivenOffset() + axis;
      if (shape.order() == 2) {
        Accumulate.scaled(next[axis], dt, now.rows[y], n);
        Accumulate.scaled(next[axis], positionStep(step), rates.drift[axis], n);
      }
      Columns.addProduct(next[y], duration, rates.drift[y], n);
      Columns.addProduct(next[y], duration, push[axis], n);
      if (problem.hasNoise()) {
        noise.fill(normals, step, ids, axis, n);
        Accumulate.product(next[y], Math.sqrt(dt), rates.noise[axis], normals, n);
      }
    }
    for (int axis = 0; axis < now.turned.length; axis++) {
      Domain.Axis walls = problem.domain().axes().get(axis);
      for (int i = 0; i < n; i++) {
        now.turned[axis][i] = walls.turns(next[axis][i]);
      }
    }
    problem.domain().confine(shape, next, n);
    return PairMatrices.dot(weights, rates.running);
  }

  /**
   * Turns the gradient by the next state into that by this one, with the running cost's formulas,
   * and writes the gradient by the control, without its price.
   */
  void backward(int step, Kept now, double[][] byState, double[][] byControl) {
    double dt = time.dt(step);
    meet(step);
    unturn(now.turned, byState);
    byRates.clear();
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
        Accumulate.scaled(byRates.drift[axis], positionStep(step), byState[axis], n);
        Accumulate.scaled(byState[y], dt, byState[axis], n);
      }
    }
    if (java != null) {
      findPush(now);
      java.pullBack(
          now.rows, push, times[step], strength(step), byRates.drift, byState, byPush, stiff);
    }
    Accumulate.clear(byControl, n);
    for (int axis = 0; axis < shape.dimension(); axis++) {
      Columns.addProduct(byControl[axis], byPush[axis], now.actuation, n);
      Columns.addProduct(byRates.actuation, byPush[axis], now.u[axis], n);
    }
    formulas.pullBack(now.rows, times[step], strength(step), byRates, byState, stiff);
  }

  /** The mean terminal cost. */
  double terminal(double[][] rows) {
    meetAtTheEnd();
    Arrays.fill(rates.running, 0);
    formulas.addTerminal(rows, times[time.steps()], rates.running);
    return PairMatrices.dot(weights, rates.running);
  }

  void pullBackTerminal(double[][] rows, double[][] byState) {
    meetAtTheEnd();
    formulas.pullBackTerminal(rows, times[time.steps()], weights, byState);
  }

  private double strength(int step) {
    return partners == Partners.ALL ? time.dt(step) : time.strength(step);
  }

  /** An interaction by chance moves no position, whatever a Java model says. */
  private double positionStep(int step) {
    return strength(step) == time.dt(step) ? time.dt(step) : 0;
  }

  private void meet(int step) {
    long stepKey = Keys.child(Keys.stream(key, "meetings"), step);
    if (partners == Partners.ALL && isWeighted) {
      meetings.planAll(weights);
    } else if (partners == Partners.ALL) {
      meetings.plan(1, n - 1);
    } else if (isWeighted) {
      meetings.planWith(drawPartners(Keys.child(stepKey, -1)));
    } else {
      meetings.plan(1 + (int) (Keys.uniform(stepKey) * (n - 1)), 1);
    }
    Arrays.fill(duration, strength(step));
    double probability = time.dt(step) / strength(step);
    for (int i = 0; probability < 1 && i < n; i++) {
      duration[i] *= Keys.uniform(Keys.child(stepKey, i)) < probability ? 1 : 0;
    }
  }

  /** Nobody moves any more, so further partners only lower the noise, at little cost. */
  private void meetAtTheEnd() {
    if (partners == Partners.RANDOM && !isWeighted) {
      meetings.plan(
          1, problem.objective().terminal().seesPartner() ? Math.min(n - 1, TERMINAL_PARTNERS) : 1);
    } else {
      meet(time.steps());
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

  private void findPush(Kept now) {
    Accumulate.clear(push, n);
    for (int axis = 0; axis < push.length; axis++) {
      Columns.addProduct(push[axis], now.actuation, now.u[axis], n);
    }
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
