package dev.kinetic.core.step;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Domain;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Each agent meets all others at a distance under a range, and each meeting has the share 1/(n −
 * 1). The pairs are found as their batches are asked for, so even a crowd in one spot takes no more
 * memory than its agents. Agents count by their rows. For use by one thread.
 */
public final class Neighbours implements Meetings {
  private static final int HALF = PairBatch.CAPACITY / 2;

  private final PairBatch pairs;
  private final NeighbourSearch search = new NeighbourSearch();
  private final double[] lanes = new double[PairBatch.CAPACITY];

  /** By side and lane, the agent's row. */
  private final int[][] sides = new int[2][PairBatch.CAPACITY];

  /** By side and column, whether a batch needs it. */
  private final boolean[][] wanted;

  private CellList list = new CellList(Domain.UNBOUNDED, 0);
  private double range;
  private double[][] rows = {};

  /** The places of the agents whose meetings these are, and the first not yet searched. */
  private int from;

  private int to;
  private int next;

  /** The batch that {@link #sides} holds, and the count of the search's pairs up to its end. */
  private int found;

  private int taken;

  /** Fills this batch, with as many columns as both it and the rows have. */
  public Neighbours(PairBatch pairs) {
    this.pairs = pairs;
    wanted = new boolean[2][pairs.a.length];
    loadOnly(column -> true, column -> true);
  }

  /** Leaves the other columns of the agents, and of their partners, as they happen to be. */
  public void loadOnly(IntPredicate own, IntPredicate other) {
    for (int column = 0; column < pairs.a.length; column++) {
      wanted[0][column] = own.test(column);
      wanted[1][column] = other.test(column);
    }
  }

  /** Starts a step of the agents that a list has sorted, for this range or a larger one. */
  public void begin(CellList sorted, double within, double[][] columns, double time, double dt) {
    list = sorted;
    range = within;
    rows = columns;
    Arrays.fill(pairs.time, time);
    Arrays.fill(pairs.dt, dt);
    restrict(0, sorted.agents);
  }

  /** Keeps only the meetings of the agents in some places. Their partners may be anywhere. */
  public void restrict(int fromPlace, int toPlace) {
    from = fromPlace;
    to = toPlace;
  }

  @Override
  public int agents() {
    return list.agents;
  }

  @Override
  public boolean has(int batch) {
    if (batch == 0) {
      search.begin(list, range, from);
      next = from;
      taken = 0;
    } else if (batch != found + 1) {
      throw new IllegalArgumentException("batch " + batch + " does not follow " + found);
    }
    found = batch;
    if (search.count - taken < HALF) {
      refill();
    }
    int count = Math.min(HALF, search.count - taken);
    pairs.size = take(search.pairs, count, sides[0], sides[1]);
    taken += count;
    for (int lane = 0; !list.isInOrder && lane < pairs.size; lane++) {
      sides[0][lane] = list.rows[sides[0][lane]];
      sides[1][lane] = list.rows[sides[1][lane]];
    }
    return pairs.size > 0;
  }

  @Override
  public PairBatch load(int batch) {
    for (int column = 0; column < Math.min(rows.length, pairs.a.length); column++) {
      boolean needsImages = wanted[1][column] && list.domain.isPeriodic(column);
      if (wanted[0][column] || needsImages) {
        gather(0, rows[column], pairs.a[column]);
      }
      if (wanted[1][column]) {
        gather(1, rows[column], pairs.b[column]);
      }
      if (needsImages) {
        Domain.Axis axis = list.domain.axes().get(column);
        axis.nearestImages(pairs.b[column], pairs.b[column], pairs.a[column], pairs.size);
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

  /** What does not look at the partner still counts once for each neighbour. */
  @Override
  public Meetings once() {
    return this;
  }

  /** Gives each lane the value of its first agent, on side 0, or of its partner, on side 1. */
  public void gather(int side, double[] byAgent, double[] byLane) {
    Columns.gather(byLane, 0, byAgent, sides[side], 0, pairs.size);
  }

  /** Adds each lane's value, times its share, to its agent on one side. */
  public void addShares(int side, double[] byLane, double[] byAgent) {
    double share = 1.0 / (list.agents - 1);
    int[] agents = sides[side];
    for (int lane = 0; lane < pairs.size; lane++) {
      byAgent[agents[lane]] += share * byLane[lane];
    }
  }

  private void refill() {
    search.count -= taken;
    System.arraycopy(search.pairs, taken, search.pairs, 0, search.count);
    taken = 0;
    while (search.count < HALF && next < to) {
      search.search(next++);
    }
  }

  /**
   * A pair is also its partner's meeting, unless the partner is out of the stretch. The two take
   * turns, so that no addition to an agent waits for the one just before.
   */
  private int take(long[] listed, int count, int[] own, int[] other) {
    int lane = 0;
    for (int at = taken; at < taken + count; at++) {
      int first = (int) (listed[at] >>> Integer.SIZE);
      int second = (int) listed[at];
      own[lane] = first;
      other[lane] = second;
      own[lane + 1] = second;
      other[lane + 1] = first;
      lane += 2 - (((second - from) | (to - 1 - second)) >>> 31);
    }
    return lane;
  }
}
