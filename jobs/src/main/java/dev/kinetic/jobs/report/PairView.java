package dev.kinetic.jobs.report;

import dev.kinetic.core.model.Shape;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A population's first two agents over time, under one controller.
 *
 * @param distance the two agents' root-mean-square distance from their goal
 * @param a the first axes of the first agent's driven state, by column
 * @param b the same of its partner
 */
record PairView(
    String name,
    List<Double> time,
    List<Double> distance,
    Map<String, List<Double>> a,
    Map<String, List<Double>> b) {

  static PairView empty(String name) {
    return new PairView(
        name, new ArrayList<>(), new ArrayList<>(), new LinkedHashMap<>(), new LinkedHashMap<>());
  }

  void add(Shape shape, double at, double[] state, double distanceNow) {
    time.add(Resolution.roundTime(at));
    distance.add(Resolution.round(distanceNow, 4));
    for (int axis = 0; axis < Math.min(2, shape.dimension()); axis++) {
      String column = shape.columnNames().get(shape.drivenOffset() + axis);
      int own = 2 * shape.drivenOffset() + axis;
      a.computeIfAbsent(column, key -> new ArrayList<>()).add(Resolution.round(state[own], 5));
      b.computeIfAbsent(column, key -> new ArrayList<>())
          .add(Resolution.round(state[own + shape.dimension()], 5));
    }
  }
}
