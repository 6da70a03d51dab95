package dev.kinetic.core.formula;

import dev.kinetic.core.model.Shape;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Formulas as one list of steps, each of which reads the values of earlier ones by their numbers.
 * 1/(1 + x) is: 0 the constant 1; 1 the input 0; 2 ADD 0, 1; 3 DIVIDE 0, 2.
 *
 * @param results the value number of each formula
 */
record Program(List<Step> steps, List<Integer> results) implements Serializable {
  /**
   * One operation. Arguments beyond its arity repeat the first.
   *
   * @param number the index of an input, the side of a term, or a fixed step's value under the
   *     given parameters
   * @param isFixed whether it depends on constants and parameters alone
   * @param name that of a parameter
   */
  record Step(
      Operation operation,
      int x,
      int y,
      int z,
      double number,
      boolean isFixed,
      String name,
      @Nullable PopulationTerm term)
      implements Serializable {
    Step(Operation operation, int x, int y, int z, double number) {
      this(operation, x, y, z, number, operation == Operation.CONSTANT, "", null);
    }

    /** Whether it is a term, or an input that changes with the state. */
    boolean readsState(Shape shape) {
      return term != null
          || (operation == Operation.INPUT && PairVariables.isState((int) number, shape));
    }

    /** The same step in a program where the earlier values have these numbers. */
    Step movedTo(int[] numbers) {
      return operation.arity() == 0
          ? this
          : new Step(operation, numbers[x], numbers[y], numbers[z], number, isFixed, name, term);
    }
  }

  /**
   * The results at one point: the plain version of {@link ColumnMachine}.
   *
   * @param terms the value of each step that is a term, in their order
   */
  double[] resultsAt(double[] inputs, double... terms) {
    int term = 0;
    double[] values = new double[steps.size()];
    for (int i = 0; i < values.length; i++) {
      Step step = steps.get(i);
      values[i] =
          switch (step.operation()) {
            case CONSTANT, PARAMETER -> step.number();
            case INPUT -> inputs[(int) step.number()];
            case TERM -> terms[term++];
            default -> step.operation().apply(values[step.x()], values[step.y()], values[step.z()]);
          };
    }
    return results.stream().mapToDouble(result -> values[result]).toArray();
  }

  /** The terms that the steps read themselves, in their order. */
  List<PopulationTerm> terms() {
    return steps.stream().map(Step::term).filter(Objects::nonNull).distinct().toList();
  }

  /** Those of the {@link #terms} that are part of some divisor. */
  List<PopulationTerm> divisors() {
    ProgramBuilder builder = new ProgramBuilder();
    List<Integer> divisors =
        steps.stream().filter(step -> step.operation() == Operation.DIVIDE).map(Step::y).toList();
    return builder.build(builder.include(new Program(steps, divisors))).terms();
  }

  /** Whether a result needs the partner's row, or one of the partner's own terms. */
  boolean seesPartner() {
    return reads(PairVariables::needsPartner)
        || steps.stream().anyMatch(step -> step.term() != null && step.number() == 1);
  }

  /** Whether a result needs an input whose index passes the test. */
  boolean reads(IntPredicate input) {
    return steps.stream()
        .anyMatch(step -> step.operation() == Operation.INPUT && input.test((int) step.number()));
  }
}
