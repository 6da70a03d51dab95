package dev.kinetic.core.formula;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The variables of a model's formulas, as inputs of a program. Input 0 is r², inputs 1 and 2 are
 * the two agents' squared speeds, and input 3 is the time. The columns of their rows follow, with
 * the agents taking turns.
 */
final class PairVariables {
  static final int TIME = 3;

  private static final int SQUARED_DISTANCE = 0;
  private static final int SQUARED_SPEEDS = 1;
  private static final int COLUMNS = 4;

  private PairVariables() {}

  /** The names as one agent sees them: 0 for the first of the pair, and 1 for its partner. */
  static Map<String, Integer> variables(Language language, int agent, ProgramBuilder builder) {
    Shape shape = language.shape();
    Map<String, Double> parameters = language.parameters();
    Map<String, Integer> variables = new HashMap<>();
    variables.put("r", distance(builder));
    List<String> names = shape.rowNames();
    for (int owner = 0; owner < 2; owner++) {
      String suffix = owner == agent ? "" : Scope.OF_PARTNER;
      if (shape.order() == 2) {
        variables.put("speed" + suffix, builder.length(SQUARED_SPEEDS + owner));
      }
      for (int column = 0; column < names.size(); column++) {
        // Parameters of these names were allowed before the time and traits were variables.
        if (column < shape.width() || !parameters.containsKey(names.get(column) + suffix)) {
          variables.put(names.get(column) + suffix, builder.input(COLUMNS + 2 * column + owner));
        }
      }
    }
    if (!parameters.containsKey("t")) {
      variables.put("t", builder.input(TIME));
    }
    return variables;
  }

  static int distance(ProgramBuilder builder) {
    return builder.length(SQUARED_DISTANCE);
  }

  /** The same input, as the partner sees it. */
  static int mirrored(int index) {
    if (index == SQUARED_DISTANCE || index == TIME) {
      return index;
    }
    return isPartners(index) ? index - 1 : index + 1;
  }

  /** Whether an input needs a column of the row on one side. */
  static boolean needs(int index, Shape shape, int side, int column) {
    if (index == SQUARED_DISTANCE) {
      return column < shape.dimension();
    }
    if (index == TIME || isPartners(index) != (side == 1)) {
      return false;
    }
    return index < TIME
        ? column >= shape.dimension() && column < shape.width()
        : rowColumn(index) == column;
  }

  /** The column of an input: one of the batch's own, or {@code scratch} once it is filled. */
  static double[] column(int index, PairBatch pairs, double[] scratch) {
    int d = pairs.shape.dimension();
    if (index >= TIME) {
      return index == TIME ? pairs.time : side(index, pairs)[rowColumn(index)];
    }
    if (index == SQUARED_DISTANCE) {
      Columns.squaredDistance(scratch, pairs.a, pairs.b, d, pairs.size);
    } else {
      Columns.squaredNorm(scratch, side(index, pairs), d, 2 * d, pairs.size);
    }
    return scratch;
  }

  /**
   * Adds the gradient by an input of the state to the gradient by the two agents' states.
   *
   * @param byInput is overwritten
   */
  static void pullBack(int index, double[] byInput, PairBatch pairs, PairBatch gradient) {
    int d = pairs.shape.dimension();
    int n = pairs.size;
    if (index >= COLUMNS) {
      Accumulate.scaled(side(index, gradient)[rowColumn(index)], 1, byInput, n);
      return;
    }
    Accumulate.scaled(byInput, 1, byInput, n);
    for (int axis = 0; axis < d; axis++) {
      if (index == SQUARED_DISTANCE) {
        Columns.addScaledDifference(gradient.a[axis], byInput, pairs.a[axis], pairs.b[axis], n);
        Columns.addScaledDifference(gradient.b[axis], byInput, pairs.b[axis], pairs.a[axis], n);
      } else {
        Columns.addProduct(
            side(index, gradient)[d + axis], byInput, side(index, pairs)[d + axis], n);
      }
    }
  }

  /** Whether an input changes with the state, unlike the time and the traits. */
  static boolean isState(int index, Shape shape) {
    return index < TIME || (index > TIME && rowColumn(index) < shape.width());
  }

  static boolean needsPartner(int index) {
    return index == SQUARED_DISTANCE || (index != TIME && isPartners(index));
  }

  private static boolean isPartners(int index) {
    return (index < TIME ? index - SQUARED_SPEEDS : index - COLUMNS) % 2 == 1;
  }

  private static double[][] side(int index, PairBatch pairs) {
    return isPartners(index) ? pairs.b : pairs.a;
  }

  private static int rowColumn(int index) {
    return (index - COLUMNS) / 2;
  }

  static String summary(Shape shape) {
    String x = shape.dimension() == 1 ? "x1" : "x1 to x" + shape.dimension();
    String state =
        shape.order() == 1
            ? "r, " + x + ", the partner's as x1_other (first order has no velocity or speed)"
            : ("r, speed, " + x + ", " + x.replace('x', 'v'))
                + ", the partner's as speed_other, x1_other";
    return state
        + (shape.traits().isEmpty()
            ? ", t, no traits (model.traits declares them)"
            : ", t, the traits " + String.join(", ", shape.traits()));
  }
}
