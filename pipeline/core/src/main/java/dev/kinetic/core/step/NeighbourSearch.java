package dev.kinetic.core.step;

import dev.kinetic.core.problem.Domain;
import java.util.Arrays;

/** Lists the pairs within a range, agent by agent, from a {@link CellList}. */
final class NeighbourSearch {
  /** The places of both sides of each pair that was found. The caller takes pairs away. */
  int[] own = {};

  int[] other = {};
  int count;

  private CellList list = new CellList(Domain.UNBOUNDED, 0);
  private double range;

  /** The least squared distance whose root is not under the range. */
  private double limit;

  /** By axis: the period or 0, and the bounds within which no neighbour lies across an end. */
  private double[] periods = {};

  private double[] lowest = {};
  private double[] highest = {};

  /** The first cells of the agent's line along the first axis, and of the lines that touch it. */
  private int line;

  private final int[] lines = new int[9];
  private int lineCount;

  void begin(CellList sorted, double newRange) {
    if (newRange > sorted.range) {
      throw new IllegalArgumentException("the cells are too small for a range of " + newRange);
    }
    if (list != sorted || range != newRange) {
      list = sorted;
      range = newRange;
      findBounds();
    }
    count = 0;
    line = Integer.MAX_VALUE;
  }

  /** Adds the pairs of the agent in one place. */
  void search(int place) {
    int length = list.axes[0].cells();
    int cell = list.cells[place];
    if (cell < line || cell - line >= length) {
      findLines(cell / length);
    }
    boolean isPlain = list.positions.length <= 3 && isInterior(place);
    int from = cell - line - CellList.SLICES;
    int to = Math.min(cell - line + CellList.SLICES + 1, from + length);
    for (int at = 0; at < lineCount; at++) {
      int first = lines[at];
      scan(place, first + Math.max(from, 0), first + Math.min(to, length), isPlain);
      if (from < 0) {
        scan(place, first + from + length, first + length, isPlain);
      } else if (to > length) {
        scan(place, first, first + to - length, isPlain);
      }
    }
  }

  private void scan(int place, int fromCell, int toCell, boolean isPlain) {
    int from = list.starts[fromCell];
    int to = list.starts[toCell];
    if (count + to - from > own.length) {
      own = Arrays.copyOf(own, 2 * (count + to - from));
      other = Arrays.copyOf(other, own.length);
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

  private void scanPlane(double[] x, double[] y, int place, int from, int to) {
    double ownX = x[place];
    double ownY = y[place];
    int found = count;
    for (int j = from; j < to; j++) {
      double dx = x[j] - ownX;
      double dy = y[j] - ownY;
      found = offer(found, place, j, dx * dx + dy * dy);
    }
    count = found;
  }

  /** In one dimension y and z have no weight. */
  private void scanSpace(
      double[] x, double[] y, double[] z, double weight, int place, int from, int to) {
    double ownX = x[place];
    double ownY = y[place];
    double ownZ = z[place];
    int found = count;
    for (int j = from; j < to; j++) {
      double dx = x[j] - ownX;
      double dy = weight * (y[j] - ownY);
      double dz = weight * (z[j] - ownZ);
      found = offer(found, place, j, dx * dx + dy * dy + dz * dz);
    }
    count = found;
  }

  private void scanAnywhere(double[][] x, int place, int from, int to) {
    for (int j = from; j < to; j++) {
      double squared = 0;
      for (int axis = 0; axis < x.length; axis++) {
        double image = x[axis][j];
        double period = periods[axis];
        if (period > 0) {
          image -= period * Math.rint((image - x[axis][place]) * (1 / period));
        }
        squared += (image - x[axis][place]) * (image - x[axis][place]);
      }
      count = offer(count, place, j, squared);
    }
  }

  /** Writes every pair and counts only a near one, since a branch would often be mispredicted. */
  private int offer(int found, int place, int j, double squared) {
    own[found] = place;
    other[found] = j;
    int isNear = (int) (Double.doubleToRawLongBits(squared - limit) >>> 63);
    return found + (isNear & -(j ^ place) >>> 31);
  }

  private boolean isInterior(int place) {
    for (int axis = 0; axis < periods.length; axis++) {
      double x = list.positions[axis][place];
      if (x < lowest[axis] || x > highest[axis]) {
        return false;
      }
    }
    return true;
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
  }

  private void findBounds() {
    limit = range * range;
    while (Math.sqrt(Math.nextDown(limit)) >= range) {
      limit = Math.nextDown(limit);
    }
    limit = Math.sqrt(limit) < range ? Math.nextUp(limit) : limit;
    periods = new double[list.positions.length];
    lowest = new double[periods.length];
    highest = new double[periods.length];
    Arrays.fill(lowest, Double.NEGATIVE_INFINITY);
    Arrays.fill(highest, Double.POSITIVE_INFINITY);
    for (int axis = 0; axis < periods.length; axis++) {
      if (list.domain.isPeriodic(axis)) {
        Domain.Axis ends = list.domain.axes().get(axis);
        periods[axis] = ends.range().length();
        lowest[axis] = ends.range().lower() + range;
        highest[axis] = ends.range().upper() - range;
      }
    }
  }
}
