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

  /** Names the slots from {@code first} on in which one bit is 0, or is 1, in rising order. */
  void seat(int first, int slotBit, int side) {
    int below = (1 << slotBit) - 1;
    for (int lane = 0; lane < LANES; lane++) {
      slots[lane] = first + lane + (lane & ~below) + (side << slotBit);
    }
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
   * {@code 2 3 6 7}. It leaves {@link #slots} to the caller, who needs them only to scatter.
   */
  static void exchange(Tile a, Tile b, int laneBit) {
    int run = 1 << laneBit;
    for (int column = 0; column < a.columns.length; column++) {
      switch (run) {
        case 1 -> exchangeOnes(a.columns[column], b.columns[column]);
        case 2 -> exchangeTwos(a.columns[column], b.columns[column]);
        default -> exchangeFours(a.columns[column], b.columns[column], run);
      }
    }
    exchange(a.agents, b.agents, run);
  }

  private static void exchange(int[] a, int[] b, int run) {
    for (int lane = run; lane < LANES; lane = (lane + 1) | run) {
      int held = a[lane];
      a[lane] = b[lane - run];
      b[lane - run] = held;
    }
  }

  /** These three loops do what the one above does, with a quarter of its checks of the range. */
  private static void exchangeOnes(double[] a, double[] b) {
    for (int lane = 0; lane < LANES; lane += 2) {
      swap(a, lane + 1, b, lane);
    }
  }

  private static void exchangeTwos(double[] a, double[] b) {
    for (int lane = 0; lane < LANES; lane += 4) {
      swap(a, lane + 2, b, lane);
      swap(a, lane + 3, b, lane + 1);
    }
  }

  private static void exchangeFours(double[] a, double[] b, int run) {
    for (int lane = run; lane < LANES; lane = (lane + 4) | run) {
      int facing = lane - run;
      swap(a, lane, b, facing);
      swap(a, lane + 3, b, facing + 3);
      swap(a, lane + 1, b, facing + 1);
      swap(a, lane + 2, b, facing + 2);
    }
  }

  private static void swap(double[] a, int i, double[] b, int j) {
    double held = a[i];
    a[i] = b[j];
    b[j] = held;
  }
}
