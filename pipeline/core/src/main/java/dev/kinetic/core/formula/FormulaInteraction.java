package dev.kinetic.core.formula;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Interaction;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * An interaction given by formulas.
 *
 * @param texts the formula of each of {@link Formulas#TERMS}
 * @param program its results are those terms for the first agent, and then for its partner
 */
record FormulaInteraction(List<String> texts, Program program, Terms terms) implements Interaction {
  private static final int TERMS = Formulas.TERMS.size();

  /** A coordinate beyond this suggests that the simulation has blown up. */
  private static final double HUGE = 1e30;

  static FormulaInteraction compile(
      Shape shape, Map<String, String> formulas, Map<String, Double> parameters) {
    List<String> texts =
        Formulas.TERMS.stream().map(term -> formulas.getOrDefault(term, "0")).toList();
    ProgramBuilder builder = new ProgramBuilder();
    List<Integer> results = new ArrayList<>();
    for (int agent = 0; agent < 2; agent++) {
      Scope scope = PairVariables.scope(shape, agent, parameters, builder);
      for (int term = 0; term < TERMS; term++) {
        results.add(Parser.parse(Formulas.TERMS.get(term), texts.get(term), scope, builder));
      }
    }
    Terms terms =
        new Terms(
            /* self= */ !builder.isZero(results.get(0)),
            /* alignment= */ !builder.isZero(results.get(1)),
            /* attraction= */ !builder.isZero(results.get(2)),
            /* symmetric= */ results.subList(0, TERMS).equals(results.subList(TERMS, 2 * TERMS)));
    return new FormulaInteraction(texts, builder.build(results), terms);
  }

  @Override
  public Evaluator newEvaluator() {
    ColumnMachine machine = new ColumnMachine(program, PairVariables::column);
    return pairs -> {
      machine.run(pairs);
      if (terms.self()) {
        deliver(machine, 0, pairs.coefficientsA.self, pairs.coefficientsB.self, pairs);
      }
      if (terms.alignment()) {
        deliver(machine, 1, pairs.coefficientsA.alignment, pairs.coefficientsB.alignment, pairs);
      }
      if (terms.attraction()) {
        deliver(machine, 2, pairs.coefficientsA.attraction, pairs.coefficientsB.attraction, pairs);
      }
    };
  }

  private void deliver(ColumnMachine machine, int term, double[] a, double[] b, PairBatch pairs) {
    System.arraycopy(machine.result(term), 0, a, 0, pairs.size);
    System.arraycopy(machine.result(TERMS + term), 0, b, 0, pairs.size);
    requireFinite(term, a, pairs.a, pairs.b, pairs);
    if (!terms.symmetric()) {
      requireFinite(term, b, pairs.b, pairs.a, pairs);
    }
  }

  private void requireFinite(
      int term, double[] values, double[][] own, double[][] other, PairBatch pairs) {
    if (Double.isFinite(Columns.sum(values, pairs.size))) {
      return;
    }
    for (int i = 0; i < pairs.size; i++) {
      double largest = Math.max(largest(own, i), largest(other, i));
      // A state that is not finite is no fault of the formula, and its owner reports it.
      if (!Double.isFinite(values[i]) && Double.isFinite(largest)) {
        throw new InputException(
            ("the formula " + Formulas.TERMS.get(term) + " = \"" + texts.get(term) + "\"")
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
    List<String> names = shape.columnNames();
    for (int column = 0; column < names.size(); column++) {
      state.add(names.get(column) + " = " + own[column][pair]);
    }
    for (int column = 0; column < names.size(); column++) {
      state.add(names.get(column) + "_other = " + other[column][pair]);
    }
    return state.toString();
  }
}
