package dev.kinetic.core.formula;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntPredicate;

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
   * @param number the index of an input, or a fixed step's value under the given parameters
   * @param isFixed whether it depends on constants and parameters alone
   * @param name that of a parameter
   */
  record Step(Operation operation, int x, int y, int z, double number, boolean isFixed, String name)
      implements Serializable {
    Step(Operation operation, int x, int y, int z, double number) {
      this(operation, x, y, z, number, operation == Operation.CONSTANT, "");
    }

    /** The same step in a program where the earlier values have these numbers. */
    Step movedTo(int[] numbers) {
      return new Step(operation, numbers[x], numbers[y], numbers[z], number, isFixed, name);
    }
  }

  /** The results at one point: the plain version of {@link ColumnMachine}. */
  double[] resultsAt(double[] inputs) {
    double[] values = new double[steps.size()];
    for (int i = 0; i < values.length; i++) {
      Step step = steps.get(i);
      values[i] =
          switch (step.operation()) {
            case CONSTANT, PARAMETER -> step.number();
            case INPUT -> inputs[(int) step.number()];
            default -> step.operation().apply(values[step.x()], values[step.y()], values[step.z()]);
          };
    }
    return results.stream().mapToDouble(result -> values[result]).toArray();
  }

  /** Whether a result needs an input whose index passes the test. */
  boolean reads(IntPredicate input) {
    return steps.stream()
        .anyMatch(step -> step.operation() == Operation.INPUT && input.test((int) step.number()));
  }
}
