package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.Meetings;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A cloud's meetings in one step, a batch at a time. At shift s, agent i meets agent i + s, around
 * the cloud. With 3 agents and the shifts 1 and 2, the lanes hold 0-1 1-2 2-0 0-2 1-0 2-1.
 */
public final class CloudMeetings implements Meetings {
  private static final int[] NO_PARTNERS = {};
  private static final double[] NO_WEIGHTS = {};

  private final PairBatch pairs;
  private final Problem problem;
  private final PopulationTerms terms;
  private final Domain domain;
  private int agents;
  private int firstShift;
  private int shifts;
  private double[][] rows = {};
  private @Nullable CloudMeetings once;

  /** The batch that {@link #pairs} holds, or -1. */
  private int loaded;

  /** Stretches of lanes in which both agents count up: where each starts, and with whom. */
  private final int[] starts = new int[PairBatch.CAPACITY + 1];

  private final int[][] firstAgents = new int[2][PairBatch.CAPACITY];
  private int stretches;

  /** Each agent's one partner, or none where the shifts say who meets whom. */
  private int[] partners = NO_PARTNERS;

  /** Each agent's share of the population, or none where all meetings count alike. */
  private double[] weights = NO_WEIGHTS;

  /** With weights, the share of each lane in its first agent's mean. */
  private final double[] shares = new double[PairBatch.CAPACITY];

  private final double[] lanes = new double[PairBatch.CAPACITY];
  private final double[] scratch = new double[PairBatch.CAPACITY];

  public CloudMeetings(Problem problem, int agents) {
    this(problem, PopulationTerms.NONE, agents);
  }

  /** For clouds whose rows are wide, with these terms. */
  public CloudMeetings(Problem problem, PopulationTerms terms, int agents) {
    this.terms = terms;
    this.problem = problem;
    this.agents = agents;
    domain = problem.domain();
    pairs = terms.newBatch(problem.shape());
  }

  /** Sets the count of agents of the clouds to come. */
  void resize(int count) {
    agents = count;
  }

  /** Sets the shifts, each from 1 to one under the count of agents. */
  public void plan(int first, int count) {
    loaded = -1;
    firstShift = first;
    shifts = count;
    partners = NO_PARTNERS;
    weights = NO_WEIGHTS;
  }

  /** Lets each agent meet one given partner. */
  void planWith(int[] chosen) {
    plan(1, 1);
    partners = chosen;
  }

  /** Lets each agent meet all others, who count by their shares of the population. */
  void planAll(double[] sharesOfPopulation) {
    plan(1, agents - 1);
    weights = sharesOfPopulation;
  }

  /** Starts a step of the cloud, once it is planned who meets whom. */
  public void begin(double[][] cloud, double time, double dt) {
    rows = cloud;
    loaded = -1;
    Arrays.fill(pairs.time, time);
    Arrays.fill(pairs.dt, dt);
  }

  @Override
  public CloudMeetings once() {
    if (shifts == 1) {
      return this;
    }
    once = once == null ? new CloudMeetings(problem, terms, agents) : once;
    once.resize(agents);
    once.plan(1, 1);
    once.begin(rows, pairs.time[0], pairs.dt[0]);
    return once;
  }

  @Override
  public int agents() {
    return agents;
  }

  @Override
  public boolean has(int batch) {
    return (long) batch * PairBatch.CAPACITY < (long) shifts * agents;
  }

  @Override
  public PairBatch load(int batch) {
    if (batch == loaded) {
      return pairs;
    }
    loaded = batch;
    long first = (long) batch * PairBatch.CAPACITY;
    int n = (int) Math.min(PairBatch.CAPACITY, (long) shifts * agents - first);
    pairs.size = n;
    for (stretches = 0; starts[stretches] < n; stretches++) {
      long place = first + starts[stretches];
      int own = (int) (place % agents);
      boolean isChosen = partners.length > 0;
      int other = isChosen ? partners[own] : (int) ((own + firstShift + place / agents) % agents);
      int length = isChosen ? 1 : agents - Math.max(own, other);
      firstAgents[0][stretches] = own;
      firstAgents[1][stretches] = other;
      starts[stretches + 1] = Math.min(n, starts[stretches] + length);
    }
    if (weights.length > 0) {
      gather(0, weights, scratch);
      gather(1, weights, shares);
      for (int lane = 0; lane < n; lane++) {
        shares[lane] /= 1 - scratch[lane];
      }
    }
    for (int column = 0; column < rows.length; column++) {
      gather(0, rows[column], pairs.a[column]);
      gather(1, rows[column], pairs.b[column]);
      if (domain.isPeriodic(column)) {
        domain
            .axes()
            .get(column)
            .nearestImages(pairs.b[column], pairs.b[column], pairs.a[column], n);
      }
    }
    return pairs;
  }

  @Override
  public double[] lanesFor(double[] byAgent) {
    Arrays.fill(lanes, 0, pairs.size, 0);
    return lanes;
  }

  @Override
  public void collect(double[] byLane, double[] byAgent) {
    addShares(0, byLane, byAgent);
  }

  /** Gives each lane the value of its first agent, on side 0, or of its partner, on side 1. */
  void gather(int side, double[] byAgent, double[] byLane) {
    for (int stretch = 0; stretch < stretches; stretch++) {
      int length = starts[stretch + 1] - starts[stretch];
      System.arraycopy(byAgent, firstAgents[side][stretch], byLane, starts[stretch], length);
    }
  }

  /**
   * Adds each lane's value, times its share in the first agent's mean, to its agent on one side.
   */
  void addShares(int side, double[] byLane, double[] byAgent) {
    double share = 1.0 / shifts;
    double[] values = byLane;
    if (weights.length > 0) {
      share = 1;
      values = scratch;
      Columns.multiply(scratch, shares, byLane, pairs.size);
    }
    for (int stretch = 0; stretch < stretches; stretch++) {
      int offset = firstAgents[side][stretch] - starts[stretch];
      for (int lane = starts[stretch]; lane < starts[stretch + 1]; lane++) {
        byAgent[offset + lane] += share * values[lane];
      }
    }
  }

  /** The same for both sides of a batch of gradients by the state. */
  void addShares(PairBatch gradient, double[][] byState) {
    for (int column = 0; column < byState.length; column++) {
      addShares(0, gradient.a[column], byState[column]);
      addShares(1, gradient.b[column], byState[column]);
    }
  }
}
