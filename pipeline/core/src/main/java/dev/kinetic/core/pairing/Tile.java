package dev.kinetic.core.pairing;

import dev.kinetic.core.model.PairBatch;

/** One side of a batch: agents by column, each in a <em>lane</em>, with the slots they hold. */
final class Tile {
  static final int LANES = PairBatch.CAPACITY;
  static final int LANE_BITS = Integer.numberOfTrailingZeros(LANES);

  final double[][] columns;

  /** Each lane's slot, counted from the start of the block. */
  final int[] slots = new int[LANES];

  /** The agent in each lane. */
  final int[] agents = new int[LANES];

  private final int[] offsets = new int[LANES];

  Tile(int width) {
    columns = new double[width][LANES];
  }

  /** Copies the agents of the first n lanes' slots in. */
  void gather(Block block, int n) {
    locate(block, n);
    for (int lane = 0; lane < n; lane++) {
      agents[lane] = block.agentOfSlot[slots[lane]];
    }
    double[] rows = block.rows;
    // Column by column, so that the cache misses of many agents overlap.
    for (int column = 0; column < columns.length; column++) {
      double[] values = columns[column];
      for (int lane = 0; lane < n; lane++) {
        values[lane] = rows[offsets[lane] + column];
      }
    }
  }

  /** Copies the first n lanes back to their agents' rows. */
  void scatter(Block block, int n) {
    locate(block, n);
    double[] rows = block.rows;
    for (int column = 0; column < columns.length; column++) {
      double[] values = columns[column];
      for (int lane = 0; lane < n; lane++) {
        rows[offsets[lane] + column] = values[lane];
      }
    }
  }

  private void locate(Block block, int n) {
    for (int lane = 0; lane < n; lane++) {
      offsets[lane] = block.rowOfSlot[slots[lane]] * columns.length;
    }
  }

  /**
   * Trades lanes so that agents whose lanes differed in one bit come to face each other. With four
   * lanes and bit 0, the slots {@code 0 2 4 6} and {@code 1 3 5 7} become {@code 0 1 4 5} and
   * {@code 2 3 6 7}.
   */
  static void exchange(Tile a, Tile b, int laneBit) {
    int run = 1 << laneBit;
    for (int column = 0; column < a.columns.length; column++) {
      exchange(a.columns[column], b.columns[column], run);
    }
    exchange(a.slots, b.slots, run);
    exchange(a.agents, b.agents, run);
  }

  private static void exchange(int[] a, int[] b, int run) {
    for (int lane = run; lane < LANES; lane = (lane + 1) | run) {
      int held = a[lane];
      a[lane] = b[lane - run];
      b[lane - run] = held;
    }
  }

  private static void exchange(double[] a, double[] b, int run) {
    for (int lane = run; lane < LANES; lane = (lane + 1) | run) {
      double held = a[lane];
      a[lane] = b[lane - run];
      b[lane - run] = held;
    }
  }
}
