package dev.kinetic.core.step;

import dev.kinetic.core.model.PairBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * At shift s, the agent in place i meets that in place i + s, around the group. With 3 agents and
 * the shifts 1 and 2, the lanes hold 0-1 1-2 2-0 0-2 1-0 2-1. Unless it is planned otherwise, each
 * meets all others.
 */
public final class Ring extends GroupMeetings {
  private static final int ALL = -1;
  private static final int[] NO_PARTNERS = {};

  private int firstShift = 1;
  private int shifts = ALL;

  /** Each agent's one partner, or none where the shifts say who meets whom. */
  private int[] partners = NO_PARTNERS;

  /** Whole shifts if they fit, so that the first agents stay in their lanes. */
  private int lanesPerBatch;

  private @Nullable Ring alone;

  public Ring(AgentGroup group) {
    super(group);
  }

  /** Each agent faces itself, in the very same columns. */
  public static Ring alone(AgentGroup group) {
    Ring alone = new Ring(group);
    alone.plan(0, 1);
    System.arraycopy(alone.pairs.a, 0, alone.pairs.b, 0, alone.pairs.a.length);
    Arrays.fill(alone.wanted[1], false);
    return alone;
  }

  /** Sets the shifts. All meetings count alike. */
  public void plan(int first, int count) {
    loaded = -1;
    firstShift = first;
    shifts = count;
    partners = NO_PARTNERS;
  }

  /** Lets each agent meet one given partner. */
  public void planWith(int[] chosen) {
    plan(1, 1);
    partners = chosen;
  }

  @Override
  public void begin(int fromPlace, int toPlace, double time, double dt) {
    super.begin(fromPlace, toPlace, time, dt);
    // A part of a group is faster with one shift at a time.
    int whole = agents() < Math.max(1, group.size) ? 1 : Math.max(1, PairBatch.CAPACITY / agents());
    lanesPerBatch = Math.min(PairBatch.CAPACITY, whole * agents());
    if (alone != null) {
      alone.begin(from, to, time, dt);
    }
  }

  /** The same agents, each {@link #alone(AgentGroup) alone}. */
  public Ring selves() {
    if (alone == null) {
      alone = alone(group);
      alone.begin(from, to, pairs.time[0], pairs.dt[0]);
    }
    return alone;
  }

  @Override
  public Ring once() {
    return shifts == 1 ? this : selves();
  }

  @Override
  public boolean has(int batch) {
    return (long) batch * lanesPerBatch < (long) count() * agents();
  }

  @Override
  boolean select(int batch) {
    long first = (long) batch * lanesPerBatch;
    int size = (int) Math.min(lanesPerBatch, (long) count() * agents() - first);
    boolean isChosen = partners.length > 0;
    sides[0].clear();
    sides[1].clear();
    long round = lanesPerBatch == agents() ? batch : first / agents();
    int own = from + (int) (first - round * agents());
    while (sides[0].size < size) {
      int length = isChosen ? 1 : Math.min(to - own, size - sides[0].size);
      sides[0].add(own, length);
      sides[1].addAround(isChosen ? partners[own] : own + round + firstShift, length, group.size);
      own += length;
      if (own == to) {
        own = from;
        round++;
      }
    }
    boolean hasNewAgents = batch == 0 || agents() > PairBatch.CAPACITY;
    for (int side = hasNewAgents ? 0 : 1; group.ids.length > 0 && side < 2; side++) {
      sides[side].read(group.ids, side == 0 ? pairs.idA : pairs.idB);
    }
    return hasNewAgents;
  }

  @Override
  int count() {
    return shifts == ALL ? group.size - 1 : shifts;
  }

  @Override
  boolean isWeighted() {
    return shifts == ALL && group.isWeighted;
  }
}
