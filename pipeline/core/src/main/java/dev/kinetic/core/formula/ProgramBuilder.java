package dev.kinetic.core.formula;

import dev.kinetic.core.formula.Program.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Collects a {@link Program}. It folds constants, and gives equal expressions one number. So what
 * the formulas or the two agents share is computed once, and symmetry shows as equal numbers.
 */
class ProgramBuilder {
  private final List<Step> steps = new ArrayList<>();
  private final Map<Step, Integer> numbers = new HashMap<>();
  private final Set<Integer> lengths = new HashSet<>();

  int constant(double value) {
    return number(new Step(Operation.CONSTANT, 0, 0, 0, value));
  }

  int parameter(String name, double value) {
    return number(new Step(Operation.PARAMETER, 0, 0, 0, value, true, name, null));
  }

  int input(int index) {
    return number(new Step(Operation.INPUT, 0, 0, 0, index));
  }

  /** A mean is the same on both sides. */
  int term(PopulationTerm term, int side) {
    return number(new Step(Operation.TERM, 0, 0, 0, term.isMean ? 0 : side, false, "", term));
  }

  /** Takes in the steps of another program, and returns the numbers of its results. */
  List<Integer> include(Program program) {
    int[] moved = new int[program.steps().size()];
    for (int i = 0; i < moved.length; i++) {
      Step step = program.steps().get(i).movedTo(moved);
      moved[i] =
          step.operation().commutes() ? apply(step.operation(), step.x(), step.y()) : number(step);
    }
    return program.results().stream().map(result -> moved[result]).toList();
  }

  /** The square root of an input that is never negative. */
  int length(int index) {
    int root = apply(Operation.SQRT, input(index));
    lengths.add(root);
    return root;
  }

  boolean isZero(int value) {
    return isConstant(value) && steps.get(value).number() == 0;
  }

  /** Whether a value follows from constants and parameters alone, and is finite and above 0. */
  boolean isPositiveConstant(int value) {
    return steps.get(value).isFixed() && steps.get(value).number() > 0 && mayBeFinite(value);
  }

  boolean mayBeFinite(int value) {
    return !steps.get(value).isFixed() || Double.isFinite(steps.get(value).number());
  }

  int apply(Operation operation, int... arguments) {
    if (operation.commutes()) {
      Arrays.sort(arguments);
    }
    int x = arguments[0];
    int y = arguments.length > 1 ? arguments[1] : x;
    int z = arguments.length > 2 ? arguments[2] : x;
    if (steps.get(x).isFixed() && steps.get(y).isFixed() && steps.get(z).isFixed()) {
      double value =
          operation.apply(steps.get(x).number(), steps.get(y).number(), steps.get(z).number());
      return isConstant(x) && isConstant(y) && isConstant(z)
          ? constant(value)
          : number(new Step(operation, x, y, z, value, true, "", null));
    }
    if (operation == Operation.POW && steps.get(y).isFixed()) {
      return isConstant(y) ? power(x, steps.get(y).number()) : powerOfParameters(x, y);
    }
    if (operation == Operation.ABS) {
      x = withoutSign(x);
      return number(new Step(operation, x, x, x, 0));
    }
    return number(new Step(operation, x, y, z, 0));
  }

  /** The program of these results, without the steps that none of them needs. */
  Program build(List<Integer> results) {
    boolean[] needed = new boolean[steps.size()];
    results.forEach(result -> needed[result] = true);
    for (int i = steps.size() - 1; i >= 0; i--) {
      Step step = steps.get(i);
      if (needed[i] && step.operation().arity() > 0) {
        needed[step.x()] = true;
        needed[step.y()] = true;
        needed[step.z()] = true;
      }
    }
    List<Step> kept = new ArrayList<>();
    int[] moved = new int[steps.size()];
    for (int i = 0; i < steps.size(); i++) {
      if (needed[i]) {
        moved[i] = kept.size();
        kept.add(steps.get(i).movedTo(moved));
      }
    }
    return new Program(List.copyOf(kept), results.stream().map(result -> moved[result]).toList());
  }

  private int power(int base, double exponent) {
    if (exponent == 1) {
      return base;
    }
    // r and speed are the roots of inputs, so r^2 needs no root at all.
    if (lengths.contains(base) && exponent % 0.5 == 0) {
      return power(steps.get(base).x(), exponent / 2);
    }
    int x = exponent % 2 == 0 ? withoutSign(base) : base;
    return exponent == 2
        ? apply(Operation.MULTIPLY, x, x)
        : number(new Step(Operation.FIXED_POWER, x, constant(exponent), x, 0));
  }

  private int powerOfParameters(int base, int exponent) {
    return lengths.contains(base)
        ? powerOfParameters(steps.get(base).x(), apply(Operation.MULTIPLY, constant(0.5), exponent))
        : number(new Step(Operation.FIXED_POWER, base, exponent, base, 0));
  }

  /** One number for both a − b and b − a, for use where the sign does not matter. */
  private int withoutSign(int value) {
    Step step = steps.get(value);
    return step.operation() == Operation.SUBTRACT && step.x() > step.y()
        ? apply(Operation.SUBTRACT, step.y(), step.x())
        : value;
  }

  private boolean isConstant(int value) {
    return steps.get(value).operation() == Operation.CONSTANT;
  }

  private int number(Step step) {
    Integer known = numbers.putIfAbsent(step, steps.size());
    if (known != null) {
      return known;
    }
    steps.add(step);
    return steps.size() - 1;
  }
}
