package dev.kinetic.jobs.report;

import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.population.Population;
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

  /** The first two agents as a pair's state (x, x*, v, v*). */
  static double[] firstPair(Population population) {
    Shape shape = population.shape();
    int d = shape.dimension();
    double[] rows = new double[2 * shape.width()];
    population.read(0, 2, rows);
    double[] state = new double[rows.length];
    for (int block = 0; block < shape.width(); block += d) {
      System.arraycopy(rows, block, state, 2 * block, d);
      System.arraycopy(rows, shape.width() + block, state, 2 * block + d, d);
    }
    return state;
  }

  void add(Model model, double at, double[] state) {
    Shape shape = model.shape();
    time.add(Resolution.roundTime(at));
    distance.add(Resolution.round(distance(model, state), 4));
    for (int axis = 0; axis < Math.min(2, shape.dimension()); axis++) {
      String column = shape.columnNames().get(shape.drivenOffset() + axis);
      int own = 2 * shape.drivenOffset() + axis;
      a.computeIfAbsent(column, key -> new ArrayList<>()).add(Resolution.round(state[own], 5));
      b.computeIfAbsent(column, key -> new ArrayList<>())
          .add(Resolution.round(state[own + shape.dimension()], 5));
    }
  }

  static double distance(Model model, double[] state) {
    return Math.sqrt(ClosedLoop.stateCost(model, state) / 2);
  }
}
