package dev.kinetic.core.step;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Columns;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The meetings of some agents of a group with others of it, copied into a batch. A subclass only
 * says who stands in each lane. For use by one thread.
 */
public abstract class GroupMeetings implements Meetings {
  /** Holds the batch that was loaded last. */
  public final PairBatch pairs;

  final AgentGroup group;

  /** The places of the first agents, and of their partners. */
  final Lanes[] sides = {new Lanes(), new Lanes()};

  /** By side and column, whether a batch needs it. */
  final boolean[][] wanted;

  /** The places of the agents whose meetings these are. */
  int from;

  int to;
  int loaded;
  private final int[] periodicAxes;
  private final double[] shares = new double[PairBatch.CAPACITY];
  private final double[] lanes = new double[PairBatch.CAPACITY];
  private final double[] scratch = new double[PairBatch.CAPACITY];

  GroupMeetings(AgentGroup group) {
    this.group = group;
    periodicAxes =
        IntStream.range(0, group.shape.dimension()).filter(group.domain::isPeriodic).toArray();
    pairs = group.terms.newBatch(group.shape);
    wanted = new boolean[2][pairs.a.length];
    Arrays.fill(wanted[0], true);
    Arrays.fill(wanted[1], true);
  }

  /** Sets the {@link #sides} of a batch. Returns false if side 0 is as in the batch before. */
  abstract boolean select(int batch);

  /** How many meetings share an agent's mean. */
  abstract int count();

  /** Whether a partner counts by its share of the population. */
  abstract boolean isWeighted();

  /** Loads only what some formulas read of a row, and of so many terms. */
  void loadOnly(AgentFormulas formulas, int terms) {
    int row = group.shape.rowWidth();
    int end = formulas.populationTerms().isEmpty() ? row : row + terms;
    for (int column = 0; column < pairs.a.length; column++) {
      wanted[1][column] &= column < row ? formulas.reads(1, column) : column < end;
      wanted[0][column] =
          (column < row ? formulas.reads(0, column) : column < end)
              || (wanted[1][column] && group.domain.isPeriodic(column));
    }
  }

  /** Starts a step of the agents from one place to before another. Partners may be anywhere. */
  public void begin(int fromPlace, int toPlace, double time, double dt) {
    from = fromPlace;
    to = toPlace;
    loaded = -1;
    Columns.fill(pairs.time, time);
    Columns.fill(pairs.dt, dt);
  }

  @Override
  public int agents() {
    return to - from;
  }

  @Override
  public PairBatch load(int batch) {
    if (batch == loaded) {
      return pairs;
    }
    loaded = batch;
    boolean hasNewAgents = select(batch);
    pairs.size = sides[0].size;
    for (int column = 0; column < pairs.a.length; column++) {
      if (wanted[0][column] && hasNewAgents) {
        gather(0, group.columns[column], pairs.a[column]);
      }
      if (wanted[1][column]) {
        gather(1, group.columns[column], pairs.b[column]);
      }
    }
    for (int axis : periodicAxes) {
      if (wanted[1][axis]) {
        group
            .domain
            .axes()
            .get(axis)
            .nearestImages(pairs.b[axis], pairs.b[axis], pairs.a[axis], pairs.size);
      }
    }
    if (isWeighted()) {
      gather(0, group.weights, scratch);
      gather(1, group.weights, shares);
      for (int lane = 0; lane < pairs.size; lane++) {
        shares[lane] /= 1 - scratch[lane];
      }
    }
    return pairs;
  }

  /** Gives both sides of the batch their controls, from columns by place. */
  public void loadControls(double[][] u) {
    for (int axis = 0; axis < u.length; axis++) {
      gather(0, u[axis], pairs.controlA[axis]);
      gather(1, u[axis], pairs.controlB[axis]);
    }
  }

  @Override
  public double[] lanesFor(double[] byAgent) {
    if (count() == 1 && !isWeighted() && sides[0].isRun(from, to)) {
      return byAgent;
    }
    Arrays.fill(lanes, 0, pairs.size, 0);
    return lanes;
  }

  /** The agents count from the first whose meetings these are. */
  @Override
  public void collect(double[] byLane, double[] byAgent) {
    if (byLane != byAgent) {
      add(0, byLane, byAgent, from);
    }
  }

  /** Gives each lane the value of its first agent, on side 0, or of its partner, on side 1. */
  public void gather(int side, double[] byPlace, double[] byLane) {
    sides[side].read(byPlace, byLane);
  }

  /** Adds each lane's value, times its share in the first agent's mean, to one side's place. */
  public void addShares(int side, double[] byLane, double[] byPlace) {
    add(side, byLane, byPlace, 0);
  }

  /** The same for both sides of a batch of gradients by the columns. */
  public void addShares(PairBatch gradient, double[][] byColumn) {
    for (int column = 0; column < byColumn.length; column++) {
      for (int side = 0; side < 2; side++) {
        if (wanted[side][column]) {
          addShares(side, (side == 0 ? gradient.a : gradient.b)[column], byColumn[column]);
        }
      }
    }
  }

  private void add(int side, double[] byLane, double[] into, int firstPlace) {
    if (isWeighted()) {
      Columns.multiply(scratch, shares, byLane, pairs.size);
      sides[side].addTo(into, firstPlace, 1, scratch);
    } else {
      sides[side].addTo(into, firstPlace, 1.0 / count(), byLane);
    }
  }
}
