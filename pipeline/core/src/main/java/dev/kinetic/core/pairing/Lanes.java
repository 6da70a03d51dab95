package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Columns;

/** The places of an {@link Island} that the lanes of a tile stand for, as runs of neighbours. */
final class Lanes {
  private final int[] starts = new int[Tile.LANES];
  private final int[] lengths = new int[Tile.LANES];
  private int runs;
  int size;

  void clear() {
    runs = 0;
    size = 0;
  }

  /** One run, of the places from {@code from} to before {@code to}. */
  Lanes set(int from, int to) {
    clear();
    add(from, to - from);
    return this;
  }

  /** Adds places of a ring of n, from one that is under 2n on. */
  void addAround(long first, int length, int n) {
    int start = (int) (first < n ? first : first - n);
    int beforeEnd = Math.min(length, n - start);
    add(start, beforeEnd);
    add(0, length - beforeEnd);
  }

  int first() {
    return starts[0];
  }

  void read(double[] byPlace, double[] byLane) {
    if (runs == size) {
      Columns.gather(byLane, 0, byPlace, starts, 0, size);
      return;
    }
    for (int run = 0, lane = 0; run < runs; lane += lengths[run++]) {
      System.arraycopy(byPlace, starts[run], byLane, lane, lengths[run]);
    }
  }

  void read(int[] byPlace, int[] byLane) {
    for (int run = 0, lane = 0; run < runs; lane += lengths[run++]) {
      System.arraycopy(byPlace, starts[run], byLane, lane, lengths[run]);
    }
  }

  void write(double[] byLane, double[] byPlace) {
    if (runs == size) {
      for (int lane = 0; lane < size; lane++) {
        byPlace[starts[lane]] = byLane[lane];
      }
      return;
    }
    for (int run = 0, lane = 0; run < runs; lane += lengths[run++]) {
      System.arraycopy(byLane, lane, byPlace, starts[run], lengths[run]);
    }
  }

  private void add(int start, int length) {
    if (length > 0) {
      starts[runs] = start;
      lengths[runs++] = length;
      size += length;
    }
  }
}
