package dev.kinetic.core.step;

import dev.kinetic.core.model.PairBatch;

/**
 * Each agent meets all others at a distance under a range, and each meeting has the share 1/(n −
 * 1). The pairs are found as their batches are asked for, so even a crowd in one spot takes no more
 * memory than its agents.
 */
public final class Neighbours extends GroupMeetings {
  private static final int HALF = PairBatch.CAPACITY / 2;

  private final NeighbourSearch search = new NeighbourSearch();

  private final CellList list;
  private final double range;

  /** The first place that is not yet searched. */
  private int next;

  /** The batch that {@link #sides} holds, and the count of the search's pairs up to its end. */
  private int found;

  private int taken;

  /** At each step the list is sorted for this range or a larger one. */
  public Neighbours(AgentGroup group, CellList list, double range) {
    super(group);
    this.list = list;
    this.range = range;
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
    pairs.size = take(search.pairs, count, sides[0].starts, sides[1].starts);
    taken += count;
    for (int lane = 0; !list.isInOrder && lane < pairs.size; lane++) {
      sides[0].starts[lane] = list.rows[sides[0].starts[lane]];
      sides[1].starts[lane] = list.rows[sides[1].starts[lane]];
    }
    sides[0].setSingles(pairs.size);
    sides[1].setSingles(pairs.size);
    return pairs.size > 0;
  }

  /** What does not look at the partner still counts once for each neighbour. */
  @Override
  public Meetings once() {
    return this;
  }

  @Override
  boolean select(int batch) {
    return true;
  }

  @Override
  int count() {
    return group.size - 1;
  }

  @Override
  boolean isWeighted() {
    return group.isWeighted;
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
