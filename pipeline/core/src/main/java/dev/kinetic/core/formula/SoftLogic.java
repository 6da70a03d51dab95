package dev.kinetic.core.formula;

import dev.kinetic.core.formula.Program.Step;
import dev.kinetic.core.model.Shape;
import java.util.ArrayList;
import java.util.List;

/**
 * Rewrites a program so that truth may lie between 0 and 1. Each comparison of the state becomes a
 * {@link Operation#RISE}, and a condition mixes its branches. At a width of 0 no value changes.
 */
final class SoftLogic {
  private final List<Step> steps = new ArrayList<>();
  private final List<Step> given;

  /** By step of the given program: its new number, and whether it is a truth or follows a state. */
  private final int[] moved;

  private final boolean[] isTruth;
  private final boolean[] varies;
  private int widths;

  private SoftLogic(Program program) {
    given = program.steps();
    moved = new int[given.size()];
    isTruth = new boolean[given.size()];
    varies = new boolean[given.size()];
  }

  static Program of(Program program, Shape shape) {
    SoftLogic logic = new SoftLogic(program);
    for (int i = 0; i < logic.moved.length; i++) {
      logic.classify(i, shape);
      logic.moved[i] = logic.rewrite(i);
    }
    return new Program(
        List.copyOf(logic.steps), program.results().stream().map(i -> logic.moved[i]).toList());
  }

  private void classify(int i, Shape shape) {
    Step step = given.get(i);
    varies[i] =
        step.operation().arity() > 0
            ? varies[step.x()] || varies[step.y()] || varies[step.z()]
            : step.readsState(shape);
    isTruth[i] =
        switch (step.operation()) {
          case CONSTANT -> step.number() == 0 || step.number() == 1;
          case LESS, AT_MOST, EQUAL, UNEQUAL -> true;
          case IF -> isTruth[step.y()] && isTruth[step.z()];
          case MULTIPLY, MIN, MAX -> isTruth[step.x()] && isTruth[step.y()];
          default -> false;
        };
  }

  private int rewrite(int i) {
    Step step = given.get(i);
    Operation operation = step.operation();
    int x = moved[step.x()];
    int y = moved[step.y()];
    int z = moved[step.z()];
    if (varies[i] && operation == Operation.LESS) {
      return rise(add(Operation.SUBTRACT, y, x));
    }
    if (varies[i] && operation == Operation.AT_MOST) {
      return not(rise(add(Operation.SUBTRACT, x, y)));
    }
    if (varies[i] && operation == Operation.SIGN) {
      return add(Operation.SUBTRACT, rise(x), rise(add(Operation.MULTIPLY, constant(-1), x)));
    }
    if (operation == Operation.IF && isSoft(step.x())) {
      return add(Operation.ADD, add(Operation.WEIGH, x, y), add(Operation.WEIGH, not(x), z));
    }
    // The parser writes "not" as a comparison with 0, and the sides of "and" and "or" likewise.
    boolean isTest = operation == Operation.EQUAL || operation == Operation.UNEQUAL;
    if (isTest && (testsForZero(step.x(), step.y()) || testsForZero(step.y(), step.x()))) {
      int truth = isSoft(step.x()) ? x : y;
      return operation == Operation.EQUAL ? not(truth) : truth;
    }
    return add(step.movedTo(moved));
  }

  private boolean isSoft(int value) {
    return isTruth[value] && varies[value];
  }

  private boolean testsForZero(int truth, int zero) {
    Step other = given.get(zero);
    return isSoft(truth) && other.operation() == Operation.CONSTANT && other.number() == 0;
  }

  private int rise(int difference) {
    return add(Operation.RISE, difference, add(new Step(Operation.WIDTH, 0, 0, 0, widths++)));
  }

  private int not(int truth) {
    return add(Operation.SUBTRACT, constant(1), truth);
  }

  private int constant(double value) {
    return add(new Step(Operation.CONSTANT, 0, 0, 0, value));
  }

  private int add(Operation operation, int x, int y) {
    return add(new Step(operation, x, y, x, 0));
  }

  private int add(Step step) {
    steps.add(step);
    return steps.size() - 1;
  }
}
