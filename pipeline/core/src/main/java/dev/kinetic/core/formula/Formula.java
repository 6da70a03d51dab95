package dev.kinetic.core.formula;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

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

  /** Refuses values that are not finite, which a program gave for one side of some pairs. */
  void requireFinite(double[] values, PairBatch pairs, int side, Program program) {
    if (Double.isFinite(Columns.sum(values, pairs.size))) {
      return;
    }
    double[][] own = side == 0 ? pairs.a : pairs.b;
    double[][] other = side == 0 ? pairs.b : pairs.a;
    boolean isAlone = !program.terms().isEmpty() && !program.seesPartner();
    for (int i = 0; i < pairs.size; i++) {
      double largest = Math.max(largest(pairs.shape, own, i), largest(pairs.shape, other, i));
      // A state that is not finite is no fault of the formula, and its owner reports it.
      if (!Double.isFinite(values[i]) && Double.isFinite(largest)) {
        throw new InputException(
            ("the formula " + name + " = \"" + text + "\"")
                + (" is " + values[i] + ", which is not finite, at ")
                + (isAlone
                    ? describe(pairs.shape, own, "", i)
                    : describe(pairs.shape, own, other, i))
                + (largest > HUGE
                    ? "; the state has blown up, so dt is probably too large"
                    : blameTerms(program, pairs, own, i)));
      }
    }
  }

  private static String blameTerms(Program program, PairBatch pairs, double[][] own, int pair) {
    ToDoubleFunction<PopulationTerm> value =
        term -> own[pairs.shape.rowWidth() + pairs.terms.indexOf(term)][pair];
    for (PopulationTerm term : program.terms()) {
      if (!Double.isFinite(value.applyAsDouble(term))) {
        boolean holdsRange =
            PopulationTerms.withInner(term.program.terms()).stream()
                .anyMatch(PopulationTerm::hasRange);
        return "; %s is %s, since what stands inside it is not finite for some agent%s"
            .formatted(
                term.text,
                value.applyAsDouble(term),
                holdsRange ? ", such as 0/0 for one with no neighbour" : "");
      }
    }
    Predicate<PopulationTerm> isEmpty = term -> term.hasRange() && value.applyAsDouble(term) == 0;
    Optional<String> advice =
        program.divisors().stream()
            .filter(isEmpty)
            .findFirst()
            .map(
                term ->
                    noNeighbour(term)
                        + ", and 0/0 has no value: keep the divisor above 0, as in max("
                        + term.text
                        + ", 1e-12)");
    return advice
        .or(() -> program.terms().stream().filter(isEmpty).findFirst().map(Formula::noNeighbour))
        .orElse("");
  }

  private static String noNeighbour(PopulationTerm term) {
    return "; " + term.text + " is 0 for an agent with no neighbour within " + term.range();
  }

  private static double largest(Shape shape, double[][] rows, int pair) {
    double largest = 0;
    for (int column = 0; column < shape.rowWidth(); column++) {
      largest = Math.max(largest, Math.abs(rows[column][pair]));
    }
    return largest;
  }

  private static String describe(Shape shape, double[][] own, double[][] other, int pair) {
    double distance = 0;
    for (int axis = 0; axis < shape.dimension(); axis++) {
      distance = StrictMath.hypot(distance, own[axis][pair] - other[axis][pair]);
    }
    return "r = "
        + distance
        + ", "
        + describe(shape, own, "", pair)
        + ", "
        + describe(shape, other, Scope.OF_PARTNER, pair);
  }

  private static String describe(Shape shape, double[][] rows, String suffix, int pair) {
    StringJoiner state = new StringJoiner(", ");
    List<String> names = shape.rowNames();
    for (int column = 0; column < names.size(); column++) {
      state.add(names.get(column) + suffix + " = " + rows[column][pair]);
    }
    return state.toString();
  }
}
