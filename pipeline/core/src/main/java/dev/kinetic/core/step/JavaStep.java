package dev.kinetic.core.step;

import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;

/**
 * The drift of a model that only knows how to move a pair: all that its step does beyond x' = x +
 * Δt·v and y' = y + Δt·push.
 */
public final class JavaStep {
  /** The pairs of the last {@link #advance}, after the model's step. */
  public PairBatch moved;

  private final Dynamics dynamics;

  public JavaStep(Model model) {
    dynamics = model.newDynamics();
    moved = new PairBatch(model.shape());
  }

  /** Moves a copy of some pairs, under the push on each side. */
  public void advance(PairBatch pairs, double[][] pushA, double[][] pushB) {
    int n = pairs.size;
    moved = moved.a.length == pairs.a.length ? moved : pairs.newAlike();
    moved.follow(pairs, /* swapped= */ false);
    for (int column = 0; column < moved.a.length; column++) {
      System.arraycopy(pairs.a[column], 0, moved.a[column], 0, n);
      System.arraycopy(pairs.b[column], 0, moved.b[column], 0, n);
    }
    System.arraycopy(pushA, 0, moved.controlA, 0, pushA.length);
    System.arraycopy(pushB, 0, moved.controlB, 0, pushB.length);
    dynamics.freeze(moved);
    dynamics.advance(moved);
  }

  /** The model's own price of the last {@link #advance}'s pushes. */
  public void effort(double[] out) {
    dynamics.effort(moved, out);
  }

  /** Adds the drift of a batch's first agents, who are on this side of {@link #moved}. */
  public void addDrift(int side, PairBatch pairs, Meetings meetings, Rates rates) {
    double[][] push = side == 0 ? moved.controlA : moved.controlB;
    for (int column = 0; column < rates.drift.length; column++) {
      double[] next = (side == 0 ? moved.a : moved.b)[column];
      double[] free = free(pairs.shape, column, pairs.a, push);
      double[] lanes = meetings.lanesFor(rates.drift[column]);
      addRate(lanes, next, pairs.a[column], pairs.dt, free, pairs.size);
      meetings.collect(lanes, rates.drift[column]);
    }
  }

  /** The same for the batch that some meetings hold, under their group's push. */
  public void addDrift(GroupMeetings meetings, double[][] push, Rates rates) {
    meetings.loadControls(push);
    advance(meetings.pairs, meetings.pairs.controlA, meetings.pairs.controlB);
    addDrift(0, meetings.pairs, meetings, rates);
  }

  /** The column that moves a column of a free agent's state. */
  public static double[] free(Shape shape, int column, double[][] rows, double[][] push) {
    int positions = shape.drivenOffset();
    return column < positions ? rows[positions + column] : push[column - positions];
  }

  private static void addRate(
      double[] out, double[] next, double[] old, double[] dt, double[] free, int n) {
    for (int i = 0; i < n; i++) {
      out[i] += (next[i] - old[i]) / dt[i] - free[i];
    }
  }
}
