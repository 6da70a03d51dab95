package dev.kinetic.core.formula;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import java.io.Serializable;
import java.util.List;
import java.util.StringJoiner;

/**
 * A formula as the user wrote it.
 *
 * @param name what errors call it
 */
public record Formula(String name, String text) implements Serializable {
  /** A coordinate beyond this suggests that the simulation has blown up. */
  private static final double HUGE = 1e30;

  /** Whether a name stands in the text as a whole word, in Greek letters or spelled out. */
  public boolean names(String word) {
    return Tokens.NAME
        .matcher(text)
        .results()
        .anyMatch(name -> Typography.spelledOut(name.group()).equals(Typography.spelledOut(word)));
  }

  /** Refuses values that are not finite, for the agents {@code own} with partners {@code other}. */
  void requireFinite(double[] values, double[][] own, double[][] other, PairBatch pairs) {
    if (Double.isFinite(Columns.sum(values, pairs.size))) {
      return;
    }
    for (int i = 0; i < pairs.size; i++) {
      double largest = Math.max(largest(own, i), largest(other, i));
      // A state that is not finite is no fault of the formula, and its owner reports it.
      if (!Double.isFinite(values[i]) && Double.isFinite(largest)) {
        throw new InputException(
            ("the formula " + name + " = \"" + text + "\"")
                + (" is " + values[i] + ", which is not finite, at ")
                + describe(pairs.shape, own, other, i)
                + (largest > HUGE ? "; the state has blown up, so dt is probably too large" : ""));
      }
    }
  }

  private static double largest(double[][] state, int pair) {
    double largest = 0;
    for (double[] column : state) {
      largest = Math.max(largest, Math.abs(column[pair]));
    }
    return largest;
  }

  private static String describe(Shape shape, double[][] own, double[][] other, int pair) {
    double distance = 0;
    for (int axis = 0; axis < shape.dimension(); axis++) {
      distance = StrictMath.hypot(distance, own[axis][pair] - other[axis][pair]);
    }
    StringJoiner state = new StringJoiner(", ").add("r = " + distance);
    List<String> names = shape.rowNames();
    for (int column = 0; column < names.size(); column++) {
      state.add(names.get(column) + " = " + own[column][pair]);
    }
    for (int column = 0; column < names.size(); column++) {
      state.add(names.get(column) + "_other = " + other[column][pair]);
    }
    return state.toString();
  }
}
