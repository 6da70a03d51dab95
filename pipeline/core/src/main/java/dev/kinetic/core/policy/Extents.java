package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.WeightedCloud;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds where a policy's inputs lie along a cloud's path. One that hardly varies there still gets a
 * fair spread, since it would else be magnified without bound.
 */
final class Extents {
  /** A column's spread counts as at least this share of the widest of its kind. */
  private static final double NARROWEST = 0.25;

  /**
   * A formula's spread counts as at least its change when the cloud is shifted and stretched by the
   * first share, and each agent is moved at random by the second.
   */
  private static final double SHIFT = 0.25;

  private static final double JITTER = 0.1;

  private Extents() {}

  /**
   * Those of the columns of a row.
   *
   * @param path the cloud's columns at each step
   * @param travel stands in for the spread of a driven state that is constant on every axis
   */
  static List<Extent> ofRows(List<double[][]> path, Shape shape, double travel, double horizon) {
    List<Extent> seen =
        IntStream.range(0, shape.rowWidth())
            .mapToObj(column -> along(path.stream().map(rows -> rows[column]).toList()))
            .toList();
    List<Extent> extents = new ArrayList<>();
    for (int column = 0; column < seen.size(); column++) {
      boolean isTrait = column >= shape.width();
      int first = isTrait ? column : column - column % shape.dimension();
      double ifConstant = isTrait ? 1 : column < shape.drivenOffset() ? travel * horizon : travel;
      double widest =
          seen.subList(first, isTrait ? column + 1 : first + shape.dimension()).stream()
              .filter(Extent::varies)
              .mapToDouble(Extent::spread)
              .max()
              .orElse(ifConstant);
      extents.add(seen.get(column).atLeast(NARROWEST * widest));
    }
    return extents;
  }

  /**
   * Those of some inputs, given those of the rows. A formula of parameters alone gets no spread.
   */
  static List<Extent> ofInputs(
      List<PolicyInput> inputs,
      CloudPlan plan,
      WeightedCloud start,
      List<double[][]> path,
      List<Extent> rows) {
    CloudSight sight = new CloudSight(inputs, plan.problem(), start.size());
    sight.weigh(start.weights());
    double[] times = plan.time().times();
    List<double[][]> tables = new ArrayList<>();
    for (int step = 0; step < path.size(); step++) {
      tables.add(formulas(sight, path.get(step), times[step]));
    }
    double[][] moved = tables.get(0);
    try {
      moved = formulas(sight, moved(start, plan.problem(), rows, 0, SHIFT, JITTER), 0);
    } catch (InputException outsideFormulasDomain) {
      // Then the path alone must tell.
    }
    List<Extent> extents = new ArrayList<>();
    for (int column : sight.columns()) {
      int formula = column - rows.size();
      extents.add(
          formula < 0
              ? rows.get(column)
              : along(tables.stream().map(table -> table[formula]).toList())
                  .atLeast(
                      Math.sqrt(Columns.meanSquaredGap(tables.get(0)[formula], moved[formula]))));
    }
    return extents;
  }

  /**
   * A cloud whose state, from a column on, is shifted by a share of its spread, stretched about its
   * mean by the size of that share, and jittered by another.
   */
  static double[][] moved(
      WeightedCloud cloud,
      Problem problem,
      List<Extent> rows,
      int first,
      double shift,
      double jitter) {
    double[][] moved = Stream.of(cloud.columns()).map(double[]::clone).toArray(double[][]::new);
    for (int column = first; column < problem.shape().width(); column++) {
      double[] values = moved[column];
      double mean = Columns.dot(cloud.weights(), values);
      for (int i = 0; i < values.length; i++) {
        double random = 2 * Keys.uniform(Keys.child(Keys.child(0, column), i)) - 1;
        values[i] +=
            Math.abs(shift) * (values[i] - mean)
                + rows.get(column).spread() * (shift + jitter * random);
      }
    }
    problem.domain().confine(problem.shape(), moved, cloud.size());
    return moved;
  }

  private static double[][] formulas(CloudSight sight, double[][] rows, double time) {
    return Arrays.stream(sight.table(rows, time))
        .skip(rows.length)
        .map(double[]::clone)
        .toArray(double[][]::new);
  }

  private static Extent along(List<double[]> path) {
    return Extent.of(path).atLeast(Extent.of(path.subList(0, 1)).spread());
  }
}
