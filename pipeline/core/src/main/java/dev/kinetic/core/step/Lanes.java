package dev.kinetic.core.step;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;

/** The places of a group that some lanes stand for, as runs of neighbouring places. */
public final class Lanes {
  final int[] starts = new int[PairBatch.CAPACITY];
  private final int[] lengths = new int[PairBatch.CAPACITY];
  private double[] aligned = {};
  private int runs;
  public int size;

  public void clear() {
    runs = 0;
    size = 0;
  }

  /** One run, of the places from {@code from} to before {@code to}. */
  public Lanes set(int from, int to) {
    clear();
    add(from, to - from);
    return this;
  }

  /** Adds places of a ring of n, from one that is under 2n on. */
  public void addAround(long first, int length, int n) {
    int start = (int) (first < n ? first : first - n);
    int beforeEnd = Math.min(length, n - start);
    add(start, beforeEnd);
    add(0, length - beforeEnd);
  }

  public int first() {
    return starts[0];
  }

  /** Takes so many {@link #starts}, which the caller wrote, for runs of one place. */
  void setSingles(int count) {
    runs = count;
    size = count;
  }

  boolean isRun(int from, int to) {
    return runs == 1 && starts[0] == from && size == to - from;
  }

  /** A column with one entry fills all lanes. */
  public void read(double[] byPlace, double[] byLane) {
    if (byPlace.length == 1) {
      Columns.fill(byLane, byPlace[0]);
      return;
    }
    if (runs == size) {
      Columns.gather(byLane, 0, byPlace, starts, 0, size);
      return;
    }
    for (int run = 0, lane = 0; run < runs; lane += lengths[run++]) {
      System.arraycopy(byPlace, starts[run], byLane, lane, lengths[run]);
    }
  }

  public void read(int[] byPlace, int[] byLane) {
    if (runs == size) {
      for (int lane = 0; lane < size; lane++) {
        byLane[lane] = byPlace[starts[lane]];
      }
      return;
    }
    for (int run = 0, lane = 0; run < runs; lane += lengths[run++]) {
      System.arraycopy(byPlace, starts[run], byLane, lane, lengths[run]);
    }
  }

  public void write(double[] byLane, double[] byPlace) {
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

  /** Adds a multiple of each lane's value to its place, in a column that starts at a place. */
  void addTo(double[] out, int firstPlace, double factor, double[] byLane) {
    if (isRun(firstPlace, firstPlace + size)) {
      Accumulate.scaled(out, factor, byLane, size);
      return;
    }
    if (runs == size) {
      for (int lane = 0; lane < size; lane++) {
        out[starts[lane] - firstPlace] += factor * byLane[lane];
      }
      return;
    }
    for (int run = 0, first = 0; run < runs; first += lengths[run++]) {
      int start = starts[run] - firstPlace;
      int end = start + lengths[run];
      // A loop vectorises only if both arrays share one index.
      aligned = aligned.length < end ? new double[out.length] : aligned;
      System.arraycopy(byLane, first, aligned, start, lengths[run]);
      addScaled(out, factor, aligned, start, end);
    }
  }

  public void add(int start, int length) {
    if (length > 0) {
      starts[runs] = start;
      lengths[runs++] = length;
      size += length;
    }
  }

  private static void addScaled(double[] out, double factor, double[] x, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] += factor * x[i];
    }
  }
}
