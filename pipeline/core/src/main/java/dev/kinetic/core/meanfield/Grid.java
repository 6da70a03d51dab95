package dev.kinetic.core.meanfield;

import dev.kinetic.core.InputException;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.problem.Domain;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Equally spaced nodes that carry a density as point masses. A mass between two nodes is shared
 * between them linearly, which keeps both the total and the mean.
 *
 * @param axis what the domain does to a position. An end of the range that is not the domain's own
 *     is <em>open</em>, and stops the mass that would pass it. On a circle the two end nodes are
 *     the halves of one.
 */
public record Grid(Interval range, int cells, Domain.Axis axis) {
  /** The most cells: every pair of nodes has an entry in the solver's tables. */
  public static final int MAX_CELLS = 4000;

  private static final int SLICES_PER_CELL = 16;

  public Grid {
    if (cells < 2 || cells > MAX_CELLS || !(range.length() > 0)) {
      throw new InputException(
          "a grid needs 2 to " + MAX_CELLS + " cells and a range that is not a single point");
    }
  }

  /** A grid in open space. */
  public Grid(Interval range, int cells) {
    this(range, cells, new Domain.Axis(range, Domain.Boundary.OPEN));
  }

  /** A grid in a domain of one dimension. */
  public static Grid in(Domain domain, Interval range, int cells) {
    return domain.axes().isEmpty()
        ? new Grid(range, cells)
        : new Grid(range, cells, domain.axes().get(0));
  }

  public int nodes() {
    return cells + 1;
  }

  public double spacing() {
    return range.length() / cells;
  }

  public double node(int index) {
    return index == cells ? range.upper() : range.lower() + index * spacing();
  }

  /** The length that a node stands for, which turns its mass into a density. */
  public double width(int index) {
    return index == 0 || index == cells ? spacing() / 2 : spacing();
  }

  /** Adds a mass at x to the nodes around it, once the boundaries have acted. */
  public void deposit(double[] masses, double x, double mass) {
    double place = place(x);
    int cell = Math.min((int) place, cells - 1);
    double right = mass * (place - cell);
    masses[cell] += mass - right;
    masses[cell + 1] += right;
  }

  /** The masses of the law with this distribution function. Its tails go to the two ends. */
  public double[] masses(DoubleUnaryOperator cumulative) {
    double[] masses = new double[nodes()];
    int slices = cells * SLICES_PER_CELL;
    double slice = range.length() / slices;
    double below = cumulative.applyAsDouble(range.lower());
    masses[0] = below;
    for (int k = 1; k <= slices; k++) {
      double upTo = Math.max(below, cumulative.applyAsDouble(range.lower() + k * slice));
      deposit(masses, range.lower() + (k - 0.5) * slice, upTo - below);
      below = upTo;
    }
    masses[cells] += Math.max(0, 1 - below);
    return masses;
  }

  /** One semi-Lagrangian step: each node's mass goes to where its characteristic lands. */
  void transport(double[] masses, double[] landings, double[] next) {
    Arrays.fill(next, 0);
    for (int i = 0; i <= cells; i++) {
      if (masses[i] != 0) {
        deposit(next, landings[i], masses[i]);
      }
    }
    joinEnds(next);
  }

  /** On a circle, gives both end nodes their mean. This is its own transpose. */
  void joinEnds(double[] values) {
    if (isCircle()) {
      values[0] = (values[0] + values[cells]) / 2;
      values[cells] = values[0];
    }
  }

  boolean isCircle() {
    return axis.boundary() == Domain.Boundary.PERIODIC;
  }

  boolean isBounded() {
    return axis.boundary() != Domain.Boundary.OPEN;
  }

  /** How far x lies beyond the nearer open end: negative inside, and −∞ if no end is open. */
  double beyondOpenEnd(double x) {
    double at = axis.confine(x);
    double none = Double.NEGATIVE_INFINITY;
    return Math.max(
        isBounded() && range.lower() == axis.range().lower() ? none : range.lower() - at,
        isBounded() && range.upper() == axis.range().upper() ? none : at - range.upper());
  }

  /** The node that stands for an index, which may lie beyond the ends. */
  int fold(int index) {
    return index >= 0 && index <= cells ? index : nearest(node(index));
  }

  /** The node that is nearest to x, once the boundaries have acted. */
  int nearest(double x) {
    return (int) Math.round(place(x));
  }

  /**
   * The middle of a node's left (side −1) or right (side 1) half, or of its only half at an end.
   * Agents of a node are near it and not on it, where a formula may jump or be infinite.
   */
  double beside(int index, int side) {
    return node(index) + (index == 0 ? 1 : index == cells ? -1 : side) * spacing() / 4;
  }

  /** Linear interpolation of values at the nodes: the transpose of {@link #deposit}. */
  double interpolate(double[] values, double x) {
    double place = place(x);
    int cell = Math.min((int) place, cells - 1);
    return values[cell] + (place - cell) * (values[cell + 1] - values[cell]);
  }

  double clamp(double x) {
    return x < range.lower() ? range.lower() : x > range.upper() ? range.upper() : x;
  }

  double[] coordinates() {
    double[] x = new double[nodes()];
    Arrays.setAll(x, this::node);
    return x;
  }

  private double place(double x) {
    double place = (clamp(axis.confine(x)) - range.lower()) / spacing();
    return place > cells ? cells : place;
  }
}
