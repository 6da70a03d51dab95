package dev.kinetic.core.step;

import dev.kinetic.core.problem.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * One axis of a {@link CellList}: a ring of cells, around which the axis is wound as often as it
 * takes. Agents who are far apart may then share a cell, which costs a look at their distance. In
 * return, empty space costs nothing.
 *
 * @param perLength the cells in a unit of length
 */
record CellAxis(int column, double origin, double perLength, int cells) {
  /** With more axes, an agent would spend its time on visits to empty cells. */
  static final int MOST = 3;

  private static final CellAxis ONE_CELL = new CellAxis(0, 0, 0, 1);

  /** In a ring of three, every cell touches the others. */
  private static final int FEWEST_CELLS = 4;

  private static final int MOST_CELLS = 1 << 28;

  /**
   * Cells are this much wider than the range, which covers all rounding up to {@link #FURTHEST}.
   */
  private static final double MARGIN = 1.001;

  /** Agents beyond this many cells from the origin share the last one. */
  private static final double FURTHEST = 1L << 40;

  /** A periodic axis is wound more than once only if under this share of its cells is in use. */
  private static final double SPARSE = 1.0 / 8;

  /**
   * Exactly {@link #MOST} axes, with at most as many cells in all as there are agents. They are
   * those along which the agents are spread the most, whatever the order of the rows.
   */
  static CellAxis[] choose(Domain domain, double[][] rows, int dimension, int n, double range) {
    double width = MARGIN * range;
    int budget = Math.max(64, Math.min(n, MOST_CELLS));
    boolean isSmallBox = cellsInBox(domain, width) <= budget;
    List<CellAxis> wanted = new ArrayList<>();
    for (int column = 0; column < dimension; column++) {
      double inBox = cellsInBox(domain, column, width);
      double inUse = isSmallBox ? inBox : occupied(rows[column], n, width) + 2;
      double cells = domain.isPeriodic(column) && inUse > SPARSE * inBox ? inBox : inUse;
      if (cells >= FEWEST_CELLS) {
        wanted.add(new CellAxis(column, 0, 1 / width, (int) Math.min(cells, budget)));
      }
    }
    wanted.sort(Comparator.comparingInt(axis -> -axis.cells));
    CellAxis[] chosen = new CellAxis[MOST];
    Arrays.fill(chosen, ONE_CELL);
    for (int at = Math.min(MOST, wanted.size()) - 1; at >= 0; at--) {
      int share = (int) (StrictMath.pow(budget, 1.0 / (at + 1)) + 1e-6);
      int cells = Math.min(wanted.get(at).cells, Math.max(FEWEST_CELLS, share));
      chosen[at] = wanted.get(at).with(cells, domain, width);
      budget /= cells;
    }
    return chosen;
  }

  /** The same ring, with each cell cut into parts. */
  CellAxis split(int parts) {
    return new CellAxis(column, origin, perLength * parts, cells * parts);
  }

  /** Whether this is the ring of an axis, and a cell lies at neither of its ends. */
  boolean isInner(int axis, int cell) {
    return column == axis && cell > 0 && cell < cells - 1;
  }

  int cellOf(double x) {
    long cell = (long) Math.floor((x - origin) * perLength);
    if (cell >= 0 && cell < cells) {
      return (int) cell;
    }
    return Math.floorMod(Math.max((long) -FURTHEST, Math.min((long) FURTHEST, cell)), cells);
  }

  /** A period must hold a whole count of rings. */
  private CellAxis with(int count, Domain domain, double width) {
    if (!domain.isPeriodic(column)) {
      return new CellAxis(column, origin, perLength, count);
    }
    Domain.Axis axis = domain.axes().get(column);
    double inPeriod = count * Math.floor(cellsInBox(domain, column, width) / count);
    return new CellAxis(column, axis.range().lower(), inPeriod / axis.range().length(), count);
  }

  private static double cellsInBox(Domain domain, double width) {
    double cells = domain.axes().isEmpty() ? Double.POSITIVE_INFINITY : 1;
    for (int column = 0; column < domain.axes().size(); column++) {
      cells *= Math.max(1, cellsInBox(domain, column, width));
    }
    return cells;
  }

  private static double cellsInBox(Domain domain, int column, double width) {
    if (domain.axes().isEmpty() || domain.axes().get(column).boundary() == Domain.Boundary.OPEN) {
      return Double.POSITIVE_INFINITY;
    }
    double cells = domain.axes().get(column).range().length() / width;
    return domain.isPeriodic(column) ? Math.min(Math.floor(cells), FURTHEST / 16) : cells + 3;
  }

  /** About how many slabs of a width hold an agent. An outlier adds one, however far it is. */
  private static int occupied(double[] x, int n, double width) {
    int slabs = Integer.highestOneBit(Math.max(n, Long.SIZE));
    long[] marks = new long[slabs / Long.SIZE];
    double perLength = 1 / width;
    for (int i = 0; i < n; i++) {
      int slab = (int) (long) Math.floor(x[i] * perLength) & (slabs - 1);
      marks[slab / Long.SIZE] |= 1L << slab;
    }
    return Arrays.stream(marks).mapToInt(Long::bitCount).sum();
  }
}
