package dev.kinetic.core.formula;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The variables of a model's formulas, as inputs of a program. Input 0 is r². Inputs 1 and 2 are
 * the two agents' squared speeds. Their coordinates follow, with the agents taking turns.
 */
final class PairVariables {
  private static final int SQUARED_DISTANCE = 0;
  private static final int SQUARED_SPEEDS = 1;
  private static final int COORDINATES = 3;

  private PairVariables() {}

  /** The names as one agent sees them: 0 for the first of the pair, and 1 for its partner. */
  static Scope scope(
      Shape shape, int agent, Map<String, Double> parameters, ProgramBuilder builder) {
    Map<String, Integer> variables = new HashMap<>();
    variables.put("r", builder.length(SQUARED_DISTANCE));
    List<String> names = shape.columnNames();
    for (int owner = 0; owner < 2; owner++) {
      String suffix = owner == agent ? "" : "_other";
      if (shape.order() == 2) {
        variables.put("speed" + suffix, builder.length(SQUARED_SPEEDS + owner));
      }
      for (int column = 0; column < names.size(); column++) {
        variables.put(names.get(column) + suffix, builder.input(COORDINATES + 2 * column + owner));
      }
    }
    return new Scope(variables, summary(shape), parameters);
  }

  static double[] column(int index, PairBatch pairs, double[] scratch) {
    int d = pairs.shape.dimension();
    if (index >= COORDINATES) {
      return ((index - COORDINATES) % 2 == 0 ? pairs.a : pairs.b)[(index - COORDINATES) / 2];
    }
    if (index == SQUARED_DISTANCE) {
      Columns.squaredDistance(scratch, pairs.a, pairs.b, d, pairs.size);
    } else {
      double[][] state = index == SQUARED_SPEEDS ? pairs.a : pairs.b;
      Columns.squaredNorm(scratch, state, d, 2 * d, pairs.size);
    }
    return scratch;
  }

  private static String summary(Shape shape) {
    String x = shape.dimension() == 1 ? "x1" : "x1 to x" + shape.dimension();
    return shape.order() == 1
        ? "r, " + x + ", the partner's as x1_other (first order has no velocity or speed)"
        : "r, speed, "
            + x
            + ", "
            + x.replace('x', 'v')
            + ", the partner's as speed_other, x1_other";
  }
}
