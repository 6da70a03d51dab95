package dev.kinetic.core.pairing;

import dev.kinetic.core.model.PairBatch;
import org.jspecify.annotations.Nullable;

/**
 * Up to 512 agents by column, each in a <em>lane</em>. A full tile can be rotated, to face other
 * lanes of the tile that it meets. Internal to Kinetic.
 */
public final class Tile {
  public static final int LANES = PairBatch.CAPACITY;

  static final int LANE_BITS = Integer.numberOfTrailingZeros(LANES);

  final double[][] columns;
  int[] agents = new int[LANES];
  int size;

  /** Lane i holds the agent that was dealt to lane i + rotation. */
  int rotation;

  /** The slots that the {@link Tracker} found. Whoever gives the tile other agents clears it. */
  transient int @Nullable [] tracked;

  public Tile(int width, int size) {
    columns = new double[width][LANES];
    this.size = size;
  }

  /** The count of tiles that some agents fill. Only the last may be short. */
  public static int count(int agents) {
    return (agents - 1) / LANES + 1;
  }

  public int size() {
    return size;
  }

  /** The agent that was dealt to a slot. Only the slot's place within its tile counts. */
  public int agentAt(int slot) {
    return agents[laneOf(slot)];
  }

  /** Copies the row of the agent in a slot to {@code rows}, from {@code at} on. */
  public void get(int slot, double[] rows, int at) {
    int lane = laneOf(slot);
    for (int column = 0; column < columns.length; column++) {
      rows[at + column] = columns[column][lane];
    }
  }

  /** Gives a slot to an agent, whose row starts at {@code at}. */
  public void put(int slot, int agent, double[] rows, int at) {
    int lane = laneOf(slot);
    agents[lane] = agent;
    for (int column = 0; column < columns.length; column++) {
      columns[column][lane] = rows[at + column];
    }
  }

  /** Each column is copied to the spare tile's first one, and then they trade arrays. */
  void rotateTo(int target, Tile spare) {
    int shift = (target - rotation) & (LANES - 1);
    if (shift == 0) {
      return;
    }
    rotation = target & (LANES - 1);
    for (int column = 0; column < columns.length; column++) {
      double[] old = columns[column];
      columns[column] = rotated(old, shift, spare.columns[0]);
      spare.columns[0] = old;
    }
    int[] old = agents;
    agents = rotated(old, shift, spare.agents);
    spare.agents = old;
  }

  private static <A> A rotated(A array, int shift, A out) {
    System.arraycopy(array, shift, out, 0, LANES - shift);
    System.arraycopy(array, 0, out, LANES - shift, shift);
    return out;
  }

  int laneOf(int slot) {
    return (slot - rotation) & (LANES - 1);
  }
}
