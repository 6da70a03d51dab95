package dev.kinetic.core.meanfield;

import java.util.Arrays;

/**
 * Minimises the Hamiltonian exactly: finds the point y within {@code radius} of {@code free} with
 * the least stiffness·(y − centre)² + toll·|y − free| + value(y). An agent would land at {@code
 * free} without control, and the value is linear between the nodes.
 *
 * <p>Within a cell the minimum is at centre − (slope ± toll)/(2·stiffness), so each cell is the
 * answer for one interval of centres. For a convex value these intervals rise with the cell. In
 * general they overlap, and their running extremes bound the few cells that have to be compared.
 */
final class BestLanding {
  private final Grid grid;

  /** The nodes, unrolled past walls and around a circle, and the node that each stands for. */
  private final double[] x;

  private final int[] nodeAt;
  private final double[] value;
  private final double[] slope;
  private final double[] highestUpTo;
  private final double[] lowestFrom;
  private double[] valueByNode = new double[0];
  private int first;
  private double best;
  private double valueAtBest;
  private double least;

  BestLanding(Grid grid) {
    this.grid = grid;
    int margin = grid.isBounded() ? grid.cells() / 2 + 1 : 0;
    x = new double[grid.nodes() + 2 * margin];
    nodeAt = new int[x.length];
    Arrays.setAll(x, place -> grid.node(place - margin));
    Arrays.setAll(nodeAt, place -> grid.fold(place - margin));
    value = new double[x.length];
    slope = new double[x.length - 1];
    highestUpTo = new double[slope.length];
    lowestFrom = new double[slope.length];
  }

  /**
   * Sets the value, which is read until the next call, and bounds on what will be asked.
   *
   * @param deadZone the largest toll/(2·stiffness)
   */
  void prepare(double[] values, double softest, double stiffest, double deadZone) {
    valueByNode = values;
    Arrays.setAll(value, place -> values[nodeAt[place]]);
    double perLength = 1 / grid.spacing();
    double far = 1 / (2 * softest);
    double near = 1 / (2 * stiffest);
    double highest = Double.NEGATIVE_INFINITY;
    for (int cell = 0; cell < slope.length; cell++) {
      slope[cell] = (value[cell + 1] - value[cell]) * perLength;
      double end = x[cell + 1] + slope[cell] * (slope[cell] > 0 ? far : near) + deadZone;
      highest = end > highest ? end : highest;
      highestUpTo[cell] = highest;
    }
    double lowest = Double.POSITIVE_INFINITY;
    for (int cell = slope.length - 1; cell >= 0; cell--) {
      double start = x[cell] + slope[cell] * (slope[cell] > 0 ? near : far) - deadZone;
      lowest = start < lowest ? start : lowest;
      lowestFrom[cell] = lowest;
    }
    first = 0;
  }

  /** The best landing. It is quickest when successive calls have nearby centres. */
  double find(double centre, double stiffness, double free, double toll, double radius) {
    while (first > 0 && highestUpTo[first - 1] >= centre) {
      first--;
    }
    while (first < slope.length - 1 && highestUpTo[first] < centre) {
      first++;
    }
    best = free;
    least = Double.POSITIVE_INFINITY;
    double reach = 1 / (2 * stiffness);
    int cell = first;
    do {
      double y = centre - slope[cell] * reach;
      if (toll > 0) {
        y = free + Math.copySign(Math.max(0, Math.abs(y - free) - toll * reach), y - free);
      }
      y = y < x[cell] ? x[cell] : y > x[cell + 1] ? x[cell + 1] : y;
      if (Math.abs(y - free) <= radius) {
        double price = stiffness * (y - centre) * (y - centre) + toll * Math.abs(y - free);
        consider(y, price, value[cell] + slope[cell] * (y - x[cell]));
      }
      cell++;
    } while (cell < slope.length && lowestFrom[cell] <= centre);
    for (int side = -1; side <= 1 && Double.isFinite(radius); side++) {
      double y = free + side * radius;
      double price = stiffness * (y - centre) * (y - centre) + toll * Math.abs(y - free);
      consider(y, price, grid.interpolate(valueByNode, y));
    }
    return best;
  }

  /** The value at the landing that the last {@link #find} gave. */
  double valueAtBest() {
    return valueAtBest;
  }

  private void consider(double y, double price, double there) {
    if (price + there < least) {
      least = price + there;
      best = y;
      valueAtBest = there;
    }
  }
}
