package dev.kinetic.core.formula;

import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.Program.Step;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.numeric.Exponentials;
import dev.kinetic.core.numeric.Powers;
import dev.kinetic.core.numeric.Sines;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Program} on a batch, one step at a time over a whole column. The cost of
 * interpreting is spread over the batch, and each loop vectorises. For use by one thread.
 */
final class ColumnMachine {
  private static final double LONGEST_TAIL = 50;

  private final Step[] steps;
  private final int[] results;
  private final double[][] scratch;
  private final double[][] values;

  /** A sine and a cosine come together. This is the step for the other one, or -1 for none. */
  private final int[] twins;

  private final Exponentials exponentials = new Exponentials(PairBatch.CAPACITY);
  private final Sines sines;
  private final double[] unwanted;

  private final Jumps.Jump[] jumps;
  private final double[] exponents;

  /** By step, a term's column in a batch that has the bound terms. */
  private final int[] termColumns;

  private @Nullable List<?> boundTerms;

  /** For a program of {@link SoftLogic}, whose comparisons join those of {@code all}. */
  ColumnMachine(Program program, Jumps all) {
    steps = program.steps().toArray(Step[]::new);
    jumps =
        all.add((int) Arrays.stream(steps).filter(s -> s.operation() == Operation.RISE).count());
    exponents = new double[jumps.length > 0 ? PairBatch.CAPACITY : 0];
    results = program.results().stream().mapToInt(Integer::intValue).toArray();
    scratch = new double[steps.length][PairBatch.CAPACITY];
    values = scratch.clone();
    int waveLanes = Arrays.stream(steps).anyMatch(ColumnMachine::isWave) ? PairBatch.CAPACITY : 0;
    sines = new Sines(waveLanes);
    unwanted = new double[waveLanes];
    termColumns = new int[steps.length];
    twins = new int[steps.length];
    for (int i = 0; i < steps.length; i++) {
      twins[i] = findTwin(steps[i]);
      if (steps[i].isFixed()) {
        Arrays.fill(values[i], steps[i].number());
      }
    }
  }

  /** Runs the program for the first agents, on side 0, or for their partners, on side 1. */
  void run(PairBatch pairs, int side) {
    for (int i = 0; i < steps.length; i++) {
      Step step = steps[i];
      if (step.isFixed()) {
        continue;
      }
      if (step.operation() == Operation.INPUT) {
        int input = side == 0 ? (int) step.number() : PairVariables.mirrored((int) step.number());
        values[i] = PairVariables.column(input, pairs, scratch[i]);
      } else if (step.operation() == Operation.TERM) {
        values[i] = termColumn(i, pairs, side);
      } else if (step.operation() == Operation.WIDTH) {
        Arrays.fill(values[i], 0, pairs.size, jumps[(int) step.number()].width);
      } else if (isWave(step)) {
        wave(i, pairs.size);
      } else {
        run(step, values[i], values[step.x()], values[step.y()], values[step.z()], pairs.size);
      }
    }
  }

  /** The column of a batch that a step reads, which is a term. */
  @SuppressWarnings("ReferenceEquality") // Comparing the terms themselves would be slow.
  double[] termColumn(int step, PairBatch pairs, int side) {
    if (pairs.terms != boundTerms) {
      bind(pairs);
    }
    return (steps[step].number() == side ? pairs.a : pairs.b)[termColumns[step]];
  }

  private void bind(PairBatch pairs) {
    for (int i = 0; i < steps.length; i++) {
      PopulationTerm term = steps[i].term();
      if (term != null) {
        int place = pairs.terms.indexOf(term);
        if (place < 0) {
          throw new InputException(term.text + " needs a whole population, and a pair is not one");
        }
        termColumns[i] = pairs.shape.rowWidth() + place;
      }
    }
    boundTerms = pairs.terms;
  }

  private static boolean isWave(Step step) {
    return step.operation() == Operation.SIN || step.operation() == Operation.COS;
  }

  private int findTwin(Step step) {
    for (int i = 0; isWave(step) && i < steps.length; i++) {
      if (isWave(steps[i])
          && steps[i].operation() != step.operation()
          && steps[i].x() == step.x()) {
        return i;
      }
    }
    return -1;
  }

  /** The first of two twins fills the columns of both. */
  private void wave(int i, int n) {
    if (twins[i] >= 0 && twins[i] < i) {
      return;
    }
    double[] twin = twins[i] < 0 ? unwanted : values[twins[i]];
    boolean isSine = steps[i].operation() == Operation.SIN;
    sines.evaluate(isSine ? values[i] : twin, isSine ? twin : values[i], values[steps[i].x()], n);
  }

  private void run(Step step, double[] out, double[] x, double[] y, double[] z, int n) {
    switch (step.operation()) {
      case ADD -> add(out, x, y, n);
      case SUBTRACT -> Columns.subtract(out, x, y, n);
      case MULTIPLY -> Columns.multiply(out, x, y, n);
      case DIVIDE -> divide(out, x, y, n);
      case FIXED_POWER -> Powers.raise(out, x, y[0], n);
      case SQRT -> root(out, x, n);
      case ABS -> absolute(out, x, n);
      case MAX -> larger(out, x, y, n);
      case MIN -> smaller(out, x, y, n);
      case EXP -> exponentials.evaluate(out, x, n);
      case LESS, AT_MOST -> compare(step.operation(), out, x, y, n);
      case IF -> choose(out, x, y, z, n);
      case RISE -> rise(out, x, y, jumps[(int) steps[step.y()].number()], n);
      case WEIGH -> weigh(out, x, y, n);
      default -> oneByOne(step.operation(), out, x, y, z, n);
    }
  }

  private void rise(double[] out, double[] x, double[] widths, Jumps.Jump jump, int n) {
    if (jump.width == 0) {
      jump.observe(x, n);
      compare(Operation.LESS, out, widths, x, n);
      return;
    }
    double steepness = -1 / jump.width;
    // The tails end before their products become subnormal, which is slow.
    for (int i = 0; i < n; i++) {
      exponents[i] = Math.min(Math.max(steepness * x[i], -LONGEST_TAIL), LONGEST_TAIL);
    }
    exponentials.evaluate(out, exponents, n);
    for (int i = 0; i < n; i++) {
      out[i] = 1 / (1 + out[i]);
    }
  }

  private static void weigh(double[] out, double[] truth, double[] branch, int n) {
    Columns.multiply(out, truth, branch, n);
    if (!Double.isFinite(Columns.sum(out, n))) {
      oneByOne(Operation.WEIGH, out, truth, branch, branch, n);
    }
  }

  /** The column of a result of the last run. */
  double[] result(int index) {
    return values[results[index]];
  }

  /** The column of a step's value in the last run. */
  double[] value(int step) {
    return values[step];
  }

  private static void add(double[] out, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] + y[i];
    }
  }

  private static void divide(double[] out, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] / y[i];
    }
  }

  private static void root(double[] out, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.sqrt(x[i]);
    }
  }

  private static void absolute(double[] out, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.abs(x[i]);
    }
  }

  private static void larger(double[] out, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.max(x[i], y[i]);
    }
  }

  private static void smaller(double[] out, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.min(x[i], y[i]);
    }
  }

  /** By arithmetic, since a branch would often be mispredicted. Infinities can defeat that. */
  private static void compare(Operation operation, double[] out, double[] x, double[] y, int n) {
    if (operation == Operation.LESS) {
      stepUp(out, y, x, 0, 1, n);
    } else {
      stepUp(out, x, y, 1, -1, n);
    }
    if (Double.isNaN(Columns.sum(out, n))) {
      oneByOne(operation, out, x, y, y, n);
    }
  }

  /** out = base, plus the height where x > y. */
  private static void stepUp(
      double[] out, double[] x, double[] y, double base, double height, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = base + height * Math.ceil(Math.min(Math.max(x[i] - y[i], 0), 1));
    }
  }

  private static void choose(double[] out, double[] condition, double[] yes, double[] no, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Operation.choose(condition[i], yes[i], no[i]);
    }
  }

  private static void oneByOne(
      Operation operation, double[] out, double[] x, double[] y, double[] z, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = operation.apply(x[i], y[i], z[i]);
    }
  }
}
