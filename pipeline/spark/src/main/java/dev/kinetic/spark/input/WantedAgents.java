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
 * @param isRecording whether the same agents are followed from frame to frame
 */
record WantedAgents(
    Shape shape,
    List<Double> traitDefaults,
    Map<Integer, Interval> walls,
    Initial.Reading reading,
    boolean isRecording)
    implements Serializable {
  private static final String ADVICE =
      ".\nUnder %s, `columns { x1 = lon }` gives a file's own name for a column,"
          + " `header = [frame, id, x, y]` names the columns of a file that has no header, and"
          + " `where { frame = 120 }` picks rows.";

  private static final String VELOCITIES =
      " With `time-per-frame = 0.04`, velocities come from the positions in the next frame.";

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
    return new WantedAgents(problem.shape(), defaults, walls, reading, false);
  }

  /** The same agents through all frames of the rows that these values pick. */
  WantedAgents recorded(Map<String, List<String>> where) {
    return new WantedAgents(shape, traitDefaults, walls, reading.picking(where), true);
  }

  /** The time of one unit of the frame column. */
  double timePerFrame() {
    return reading.timePerFrame() > 0 ? reading.timePerFrame() : 1;
  }

  /** One of the keys that say how to read the file, as a message names it. */
  String key(String name) {
    return reading.block() + "." + name;
  }

  /** An agent's row, and then its id. */
  WantedColumns columns() {
    List<String> names = new ArrayList<>(shape.rowNames());
    names.add("id");
    int required = isRecording || reading.timePerFrame() > 0 ? shape.dimension() : shape.width();
    return new WantedColumns(
        List.copyOf(names.subList(0, required)),
        List.copyOf(names.subList(required, names.size())),
        reading.columns(),
        shape.dimension(),
        reading.block(),
        ADVICE.formatted(reading.block()) + (required > shape.dimension() ? VELOCITIES : ""));
  }
}
