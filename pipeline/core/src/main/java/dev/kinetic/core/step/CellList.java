package dev.kinetic.core.step;

import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Domain;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Agents in the order of their cells, so that {@link Neighbours} need only look into the cells next
 * to an agent's own. An agent's <em>place</em> is its rank in that order. The memory is that of the
 * positions and a few indices an agent, whatever the volume. Once sorted, threads may share it.
 */
public final class CellList {
  /** Cells are cut so fine along the first axis, where a stretch of them is one run of places. */
  static final int SLICES = 4;

  final Domain domain;

  /** By axis. Infinite unless it is periodic. */
  final double[] periods;

  /** By axis and place, within the periods. */
  final double[][] positions;

  CellAxis[] axes = {};
  int agents;
  double range;

  /** By place: the agent's row, and its cell. */
  int[] rows = {};

  int[] cells = {};

  /** The first place of each cell, and of the one past the last. */
  int[] starts = {};

  /** Whether each agent's row is its place. */
  boolean isInOrder;

  private final double[][] copies;
  private int[] cellOfRow = {};

  /** Runs a loop over the places from 0 to n, in stretches that may go to several threads. */
  @FunctionalInterface
  public interface Loop {
    void run(int n, Stretch body);
  }

  /** The body of a {@link Loop}. */
  @FunctionalInterface
  public interface Stretch {
    void run(int from, int to);
  }

  public CellList(Domain domain, int dimension) {
    this.domain = domain;
    positions = new double[dimension][0];
    copies = new double[dimension][0];
    periods = domain.periods(dimension);
  }

  /** Sorts the first n agents of some columns, which stay as they are, for ranges up to one. */
  public void sort(double[][] columns, int n, double largestRange) {
    order(columns, n, largestRange, null, (count, body) -> body.run(0, count));
    for (int axis = 0; axis < positions.length; axis++) {
      copies[axis] = copies[axis].length < n ? new double[n] : copies[axis];
      Columns.gather(copies[axis], 0, columns[axis], rows, 0, n);
      for (int place = 0; domain.isPeriodic(axis) && place < n; place++) {
        copies[axis][place] = domain.axes().get(axis).confine(copies[axis][place]);
      }
      positions[axis] = copies[axis];
    }
  }

  /**
   * Finds the order alone, for a caller who moves the rows into it and then calls {@link #adopt}.
   *
   * @param ids decide the order within a cell, so that it does not depend on that of the rows
   * @return the row of each place
   */
  public int[] order(
      double[][] columns, int n, double largestRange, int @Nullable [] ids, Loop loop) {
    agents = n;
    range = largestRange;
    isInOrder = false;
    axes = CellAxis.choose(domain, columns, positions.length, n, range);
    axes[0] = axes[0].split(SLICES);
    int count = Math.toIntExact((long) axes[0].cells() * axes[1].cells() * axes[2].cells());
    if (rows.length < n) {
      rows = new int[n];
      cells = new int[n];
      cellOfRow = new int[n];
    }
    starts = starts.length < count + 2 ? new int[count + count / 8 + 2] : starts;
    loop.run(n, (from, to) -> findCells(columns, from, to));
    countingSort(count);
    if (ids != null) {
      loop.run(n, (from, to) -> orderWithinCells(ids, from, to));
    }
    return rows;
  }

  /** Takes these columns to hold the agents in the last {@link #order}, and within the periods. */
  public void adopt(double[][] sorted) {
    System.arraycopy(sorted, 0, positions, 0, positions.length);
    isInOrder = true;
  }

  private void findCells(double[][] columns, int from, int to) {
    Arrays.fill(cellOfRow, from, to, 0);
    for (int at = axes.length - 1; at >= 0; at--) {
      CellAxis axis = axes[at];
      double[] x = columns[axis.column()];
      for (int row = from; axis.cells() > 1 && row < to; row++) {
        cellOfRow[row] = cellOfRow[row] * axis.cells() + axis.cellOf(x[row]);
      }
    }
  }

  /** Counts two cells ahead, so that handing out the places leaves each cell's start behind. */
  private void countingSort(int count) {
    Arrays.fill(starts, 0, count + 2, 0);
    for (int row = 0; row < agents; row++) {
      starts[cellOfRow[row] + 2]++;
    }
    int before = 0;
    for (int cell = 2; cell < count + 2; cell++) {
      before += starts[cell];
      starts[cell] = before;
    }
    for (int row = 0; row < agents; row++) {
      int place = starts[cellOfRow[row] + 1]++;
      rows[place] = row;
      cells[place] = cellOfRow[row];
    }
  }

  /**
   * An insertion sort of the cells that start in a stretch. They are nearly in order from the last
   * step, and a crowded one takes longer to search than to sort.
   */
  private void orderWithinCells(int[] ids, int from, int to) {
    int end = starts[cells[to - 1] + 1];
    for (int place = from == 0 ? 0 : starts[cells[from - 1] + 1]; place < end; place++) {
      int row = rows[place];
      int first = starts[cells[place]];
      int hole = place;
      for (; hole > first && ids[rows[hole - 1]] > ids[row]; hole--) {
        rows[hole] = rows[hole - 1];
      }
      rows[hole] = row;
    }
  }
}
