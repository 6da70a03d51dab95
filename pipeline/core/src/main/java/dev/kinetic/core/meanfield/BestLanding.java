package dev.kinetic.core.meanfield;

/**
 * Minimises the Hamiltonian exactly: finds the point y of the grid's range with the least
 * stiffness·(y − free)² + value(y), where {@code free} is where an agent would land without control
 * and the value is linear between the nodes.
 *
 * <p>Within a cell the minimum is at free − slope/(2·stiffness), so each cell is the answer for one
 * interval of free landings. For a convex value these intervals rise with the cell. In general they
 * overlap, and their running extremes bound the few cells that have to be compared.
 */
final class BestLanding {
  private final double[] x;
  private final double spacing;
  private final double[] slope;
  private final double[] shift;
  private final double[] highestUpTo;
  private final double[] lowestFrom;
  private double[] value;
  private double stiffness;
  private double valueAtBest;
  private int first;

  BestLanding(Grid grid) {
    x = grid.coordinates();
    spacing = grid.spacing();
    slope = new double[grid.cells()];
    shift = new double[grid.cells()];
    highestUpTo = new double[grid.cells()];
    lowestFrom = new double[grid.cells()];
    value = new double[x.length];
  }

  /** Sets the problem. The values are read until the next call. */
  void prepare(double[] value, double stiffness) {
    this.value = value;
    this.stiffness = stiffness;
    double perLength = 1 / spacing;
    double reach = 1 / (2 * stiffness);
    double highest = Double.NEGATIVE_INFINITY;
    for (int cell = 0; cell < slope.length; cell++) {
      slope[cell] = (value[cell + 1] - value[cell]) * perLength;
      shift[cell] = slope[cell] * reach;
      double end = x[cell + 1] + shift[cell];
      highest = end > highest ? end : highest;
      highestUpTo[cell] = highest;
    }
    double lowest = Double.POSITIVE_INFINITY;
    for (int cell = slope.length - 1; cell >= 0; cell--) {
      double start = x[cell] + shift[cell];
      lowest = start < lowest ? start : lowest;
      lowestFrom[cell] = lowest;
    }
    first = 0;
  }

  /** The best landing. It is quickest when successive calls have nearby arguments. */
  double find(double free) {
    while (first > 0 && highestUpTo[first - 1] >= free) {
      first--;
    }
    while (first < slope.length - 1 && highestUpTo[first] < free) {
      first++;
    }
    double best = x[first];
    double least = Double.POSITIVE_INFINITY;
    int cell = first;
    do {
      double y = free - shift[cell];
      y = y < x[cell] ? x[cell] : y > x[cell + 1] ? x[cell + 1] : y;
      double there = value[cell] + slope[cell] * (y - x[cell]);
      double total = stiffness * (y - free) * (y - free) + there;
      if (total < least) {
        least = total;
        best = y;
        valueAtBest = there;
      }
      cell++;
    } while (cell < slope.length && lowestFrom[cell] <= free);
    return best;
  }

  /** The value at the landing that the last {@link #find} gave. */
  double valueAtBest() {
    return valueAtBest;
  }
}
