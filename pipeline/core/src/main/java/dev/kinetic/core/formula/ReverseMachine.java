package dev.kinetic.core.formula;

import dev.kinetic.core.formula.Program.Step;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;

/**
 * Takes the gradient of a program's results back to the two agents' states, through the values of a
 * {@link ColumnMachine}'s last run. For use by one thread.
 *
 * <p>A slope can be infinite, as that of r where two agents coincide, or undefined, as in the
 * branch that a condition did not take. Such a term counts as zero. Looking for them would keep the
 * loops from vectorising, so only a batch that shows one is gone through again, one value at a
 * time.
 */
final class ReverseMachine {
  private final Step[] steps;
  private final int[] results;
  private final ColumnMachine forward;
  private final boolean[] varies;
  private final double[][] byValue;
  private final double[] scratch = new double[PairBatch.CAPACITY];

  ReverseMachine(Program program, Shape shape, ColumnMachine forward) {
    this.forward = forward;
    steps = program.steps().toArray(Step[]::new);
    results = program.results().stream().mapToInt(Integer::intValue).toArray();
    byValue = new double[steps.length][PairBatch.CAPACITY];
    varies = new boolean[steps.length];
    for (int i = 0; i < steps.length; i++) {
      Step step = steps[i];
      varies[i] =
          step.operation().slope != Operation.Slope.FLAT
              ? varies[step.x()] || varies[step.y()] || varies[step.z()]
              : step.readsState(shape);
    }
  }

  /** Adds the gradient of Σ byResult·result to the states and the terms of {@code gradient}. */
  void pullBack(double[][] byResult, PairBatch pairs, PairBatch gradient) {
    sweep(byResult, pairs.size, /* plainly= */ false);
    for (int i = 0; i < steps.length; i++) {
      if (isVaryingInput(i) && !Double.isFinite(Columns.sum(byValue[i], pairs.size))) {
        sweep(byResult, pairs.size, /* plainly= */ true);
        break;
      }
    }
    for (int i = 0; i < steps.length; i++) {
      if (steps[i].operation() == Operation.TERM) {
        Accumulate.scaled(forward.termColumn(i, gradient, 0), 1, byValue[i], pairs.size);
      } else if (isVaryingInput(i)) {
        PairVariables.pullBack((int) steps[i].number(), byValue[i], pairs, gradient);
      }
    }
  }

  private boolean isVaryingInput(int step) {
    return varies[step] && steps[step].operation().arity() == 0;
  }

  private void sweep(double[][] byResult, int n, boolean plainly) {
    Accumulate.clear(byValue, n);
    for (int result = 0; result < results.length; result++) {
      if (varies[results[result]]) {
        Accumulate.scaled(byValue[results[result]], 1, byResult[result], n);
      }
    }
    for (int i = steps.length - 1; i >= 0; i--) {
      Step step = steps[i];
      for (int argument = 0; varies[i] && argument < step.operation().arity(); argument++) {
        int to = argument == 0 ? step.x() : argument == 1 ? step.y() : step.z();
        if (!varies[to]) {
          continue;
        }
        if (plainly) {
          oneByOne(i, argument, byValue[to], n);
        } else {
          byColumn(i, argument, byValue[to], n);
        }
      }
    }
  }

  private void byColumn(int index, int argument, double[] out, int n) {
    Step step = steps[index];
    double[] by = byValue[index];
    double[] value = forward.value(index);
    double[] x = forward.value(step.x());
    double[] y = forward.value(step.y());
    boolean first = argument == 0;
    switch (step.operation()) {
      case ADD -> Accumulate.scaled(out, 1, by, n);
      case SUBTRACT -> Accumulate.scaled(out, first ? 1 : -1, by, n);
      case MULTIPLY, WEIGH -> Columns.addProduct(out, by, first ? y : x, n);
      case DIVIDE ->
          Accumulate.quotient(out, first ? 1 : -1, first ? by : times(by, value, n), y, n);
      case FIXED_POWER -> Accumulate.quotient(out, y[0], times(by, value, n), x, n);
      case SQRT -> Accumulate.quotient(out, 0.5, by, value, n);
      case EXP -> Columns.addProduct(out, by, value, n);
      case RISE -> throughRise(out, by, value, y[0], n);
      default -> oneByOne(index, argument, out, n);
    }
  }

  private static void throughRise(double[] out, double[] by, double[] value, double width, int n) {
    double steepness = width > 0 ? 1 / width : 0;
    for (int i = 0; i < n; i++) {
      out[i] += steepness * by[i] * value[i] * (1 - value[i]);
    }
  }

  private void oneByOne(int index, int argument, double[] out, int n) {
    Step step = steps[index];
    double[] by = byValue[index];
    double[] value = forward.value(index);
    double[] x = forward.value(step.x());
    double[] y = forward.value(step.y());
    for (int i = 0; i < n; i++) {
      double term = by[i] * step.operation().slope.at(argument, x[i], y[i], value[i]);
      out[i] += Double.isFinite(term) ? term : 0;
    }
  }

  private double[] times(double[] x, double[] y, int n) {
    Columns.multiply(scratch, x, y, n);
    return scratch;
  }
}
