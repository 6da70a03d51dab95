package dev.kinetic.spark.input;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.settings.Initial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a scenario asks of a population's file.
 *
 * @param traitDefaults the value of each of the shape's traits, for a file that lacks its column
 * @param walls the range of each axis, from 0, that ends in reflecting walls
 */
record WantedAgents(
    Shape shape, List<Double> traitDefaults, Map<Integer, Interval> walls, Initial.Reading reading)
    implements Serializable {
  private static final String ADVICE =
      ".\nUnder simulation.initial, `columns { x1 = lon }` gives a file's own name for a column,"
          + " `header = [frame, id, x, y]` names the columns of a file that has no header, and"
          + " `where { frame = 120 }` picks rows.";

  static WantedAgents of(Problem problem, Initial.Reading reading) {
    Map<Integer, Interval> walls = new TreeMap<>();
    List<Domain.Axis> axes = problem.domain().axes();
    for (int axis = 0; axis < axes.size(); axis++) {
      if (axes.get(axis).boundary() == Domain.Boundary.REFLECTING) {
        walls.put(axis, axes.get(axis).range());
      }
    }
    List<Double> defaults =
        problem.shape().traits().stream().map(problem.traitDefaults()::get).toList();
    return new WantedAgents(problem.shape(), defaults, walls, reading);
  }

  /** An agent's row, and then its id. */
  WantedColumns columns() {
    List<String> optional = new ArrayList<>(shape.traits());
    optional.add("id");
    return new WantedColumns(
        shape.columnNames(), List.copyOf(optional), reading.columns(), shape.dimension(), ADVICE);
  }
}
