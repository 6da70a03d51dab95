package dev.kinetic.core.step;

import dev.kinetic.core.problem.Domain;
import java.util.Arrays;

/**
 * Lists the pairs within a range, agent by agent, for a stretch of a {@link CellList}. A pair that
 * lies wholly in the stretch is listed once, by the earlier of its places.
 */
final class NeighbourSearch {
  /** Each has the searching agent's place in its high half. The caller takes pairs away. */
  long[] pairs = {};

  int count;

  private CellList list = new CellList(Domain.UNBOUNDED, 0);
  private int firstPlace;

  /** Always 1. HotSpot would unroll a loop with a constant stride, which slows such short ones. */
  private int stride = 1;

  /** The least squared distance whose root is not under the range. */
  private double limit;

  /** The first cells of the agent's line along the first axis, and of the lines that touch it. */
  private int line;

  private final int[] lines = new int[9];
  private int lineCount;

  /** Whether the plain loops serve the line, but for its ends: no neighbour there is an image. */
  private boolean isPlainLine;

  void begin(CellList sorted, double range, int first) {
    if (range > sorted.range) {
      throw new IllegalArgumentException("the cells are too small for a range of " + range);
    }
    list = sorted;
    firstPlace = first;
    count = 0;
    line = Integer.MAX_VALUE;
    limit = range * range;
    while (Math.sqrt(Math.nextDown(limit)) >= range) {
      limit = Math.nextDown(limit);
    }
    limit = Math.sqrt(limit) < range ? Math.nextUp(limit) : limit;
  }

  /** Adds the pairs of the agent in one place. */
  void search(int place) {
    int length = list.axes[0].cells();
    int cell = list.cells[place];
    if (cell < line || cell - line >= length) {
      findLines(cell / length);
    }
    int from = cell - line - CellList.SLICES;
    int to = Math.min(cell - line + CellList.SLICES + 1, from + length);
    if (from >= 0 && to <= length) {
      search(place, from, to, isPlainLine);
      return;
    }
    boolean isPlain = isPlainLine && !list.domain.isPeriodic(list.axes[0].column());
    search(place, Math.floorMod(from, length), length, isPlain);
    search(place, 0, to % length, isPlain);
  }

  /** Looks at some cells of each line. */
  private void search(int place, int fromCell, int toCell, boolean isPlain) {
    for (int at = 0; at < lineCount; at++) {
      int from = list.starts[lines[at] + fromCell];
      int to = list.starts[lines[at] + toCell];
      if (from < firstPlace) {
        scan(place, from, Math.min(to, firstPlace), isPlain);
      }
      if (to > place + 1) {
        scan(place, Math.max(from, place + 1), to, isPlain);
      }
    }
  }

  private void scan(int place, int from, int to, boolean isPlain) {
    if (count + to - from > pairs.length) {
      pairs = Arrays.copyOf(pairs, 2 * (count + to - from));
    }
    double[][] x = list.positions;
    if (!isPlain) {
      scanAnywhere(x, place, from, to);
    } else if (x.length == 2) {
      scanPlane(x[0], x[1], place, from, to);
    } else {
      scanSpace(x[0], x[x.length / 2], x[x.length - 1], x.length == 3 ? 1 : 0, place, from, to);
    }
  }

  /** Writes every pair and counts only a near one, since a branch would often be mispredicted. */
  private void scanPlane(double[] x, double[] y, int place, int from, int to) {
    double ownX = x[place];
    double ownY = y[place];
    long own = (long) place << Integer.SIZE;
    int found = count;
    for (int j = from; j < to; j += stride) {
      double dx = x[j] - ownX;
      double dy = y[j] - ownY;
      pairs[found] = own + j;
      found += isNear(dx * dx + dy * dy);
    }
    count = found;
  }

  /** In one dimension y and z have no weight. */
  private void scanSpace(
      double[] x, double[] y, double[] z, double weight, int place, int from, int to) {
    double ownX = x[place];
    double ownY = y[place];
    double ownZ = z[place];
    long own = (long) place << Integer.SIZE;
    int found = count;
    for (int j = from; j < to; j += stride) {
      double dx = x[j] - ownX;
      double dy = weight * (y[j] - ownY);
      double dz = weight * (z[j] - ownZ);
      pairs[found] = own + j;
      found += isNear(dx * dx + dy * dy + dz * dz);
    }
    count = found;
  }

  private void scanAnywhere(double[][] x, int place, int from, int to) {
    for (int j = from; j < to; j++) {
      double squared = 0;
      for (int axis = 0; axis < x.length; axis++) {
        double gap = Math.abs(x[axis][j] - x[axis][place]);
        gap = Math.min(gap, list.periods[axis] - gap);
        squared += gap * gap;
      }
      pairs[count] = ((long) place << Integer.SIZE) + j;
      count += isNear(squared);
    }
  }

  private int isNear(double squared) {
    return (int) (Double.doubleToRawLongBits(squared - limit) >>> 63);
  }

  private void findLines(int index) {
    int length = list.axes[0].cells();
    int across = list.axes[1].cells();
    int layers = list.axes[2].cells();
    line = index * length;
    lineCount = 0;
    for (int up = layers > 1 ? -1 : 1; up <= 1; up++) {
      for (int side = across > 1 ? -1 : 1; side <= 1; side++) {
        int layer = Math.floorMod(index / across + up, layers);
        lines[lineCount++] = (layer * across + Math.floorMod(index + side, across)) * length;
      }
    }
    isPlainLine = list.positions.length <= 3;
    for (int column = 0; isPlainLine && column < list.positions.length; column++) {
      isPlainLine =
          !list.domain.isPeriodic(column)
              || (list.axes[0].column() == column && length > CellList.SLICES)
              || list.axes[1].isInner(column, index % across)
              || list.axes[2].isInner(column, index / across);
    }
  }
}
