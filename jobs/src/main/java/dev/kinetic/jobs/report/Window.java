package dev.kinetic.jobs.report;

import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Problem;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * The range of one column that a figure shows, cut into equal cells.
 *
 * @param column a column of the state, or {@link #TIME}
 */
record Window(String column, double lower, double upper, int cells) {
  static final String TIME = "time";

  /** The width of a figure of a plane over its height. */
  private static final double ASPECT = 1.3;

  /** Between a column's walls or seams if it has them, and else around these frames of agents. */
  static Window around(Problem problem, String column, List<List<Double>> frames, int cells) {
    DoubleSummaryStatistics seen =
        frames.stream().flatMap(List::stream).mapToDouble(value -> value).summaryStatistics();
    double margin = seen.getMax() > seen.getMin() ? 0.07 * (seen.getMax() - seen.getMin()) : 1;
    Window agents = new Window(column, seen.getMin() - margin, seen.getMax() + margin, cells);
    int axis = problem.shape().columnNames().indexOf(column);
    if (axis >= problem.domain().axes().size()) {
      return agents;
    }
    Domain.Axis side = problem.domain().axes().get(axis);
    Window box = new Window(column, side.range().lower(), side.range().upper(), cells);
    return side.boundary() == Domain.Boundary.OPEN ? box.union(agents) : box;
  }

  /** Two windows of a plane, of which one is widened to fill a figure if no boundary holds it. */
  static List<Window> plane(Problem problem, Window across, Window up) {
    if (problem.shape().dimension() == 1) {
      return List.of(across, up);
    }
    return List.of(
        across.atLeast(problem, up.length() * ASPECT),
        up.atLeast(problem, across.length() / ASPECT));
  }

  Window union(Window other) {
    return new Window(column, Math.min(lower, other.lower), Math.max(upper, other.upper), cells);
  }

  double length() {
    return upper - lower;
  }

  double centre(int cell) {
    return lower + (cell + 0.5) * length() / cells;
  }

  private Window atLeast(Problem problem, double length) {
    int axis = problem.shape().columnNames().indexOf(column);
    List<Domain.Axis> axes = problem.domain().axes();
    boolean isHeld = axis < axes.size() && axes.get(axis).boundary() != Domain.Boundary.OPEN;
    double more = isHeld ? 0 : Math.max(0, length - length()) / 2;
    return new Window(column, lower - more, upper + more, cells);
  }
}
