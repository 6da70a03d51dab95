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
   * @param number the value of a constant, or the index of an input
   */
  record Step(Operation operation, int x, int y, int z, double number) implements Serializable {}

  /** The results at one point: the plain version of {@link ColumnMachine}. */
  double[] resultsAt(double[] inputs) {
    double[] values = new double[steps.size()];
    for (int i = 0; i < values.length; i++) {
      Step step = steps.get(i);
      values[i] =
          switch (step.operation()) {
            case CONSTANT -> step.number();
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
