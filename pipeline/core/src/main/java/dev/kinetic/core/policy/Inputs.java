package dev.kinetic.core.policy;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.formula.Language;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.problem.Problem;
import java.util.ArrayList;
import java.util.List;

/** What a policy sees beside the time, not yet scaled: a user's choice, or one of two defaults. */
public final class Inputs {
  private static final List<String> STATES = List.of("x", "v");

  private Inputs() {}

  /** Those of {@code sees}, which are checked. A formula in x or v gives one for each axis. */
  public static List<PolicyInput> of(List<String> formulas, Problem problem) {
    Shape shape = problem.shape();
    List<PolicyInput> inputs = new ArrayList<>();
    for (String given : formulas) {
      String text = given.strip();
      boolean isPerAxis = problem.language().usesAxis(new Formula("sees", text));
      for (int axis = 0; axis < (isPerAxis ? shape.dimension() : 1); axis++) {
        int column = shape.rowNames().indexOf(isPerAxis ? text + (axis + 1) : text);
        if (column >= 0 && (!isPerAxis || STATES.contains(text))) {
          inputs.addAll(column(column, problem));
        } else {
          inputs.add(PolicyInput.formula(text, isPerAxis ? axis : PolicyInput.NO_AXIS));
        }
      }
    }
    formulas(inputs, problem.language());
    return inputs;
  }

  /** An agent's own state and traits. */
  public static List<PolicyInput> own(Problem problem) {
    return of(problem.shape().rowNames(), problem);
  }

  /**
   * An agent's state less the population's mean, that mean, the spread about it, and the traits. A
   * circle has no mean, so there it is the agent's place and the mean of its cosine and its sine.
   */
  public static List<PolicyInput> amongOthers(Problem problem) {
    Shape shape = problem.shape();
    List<PolicyInput> inputs = new ArrayList<>();
    for (int column = 0; column < shape.rowWidth(); column++) {
      String name = shape.rowNames().get(column);
      int axis = column % shape.dimension();
      if (column >= shape.width()) {
        inputs.addAll(column(column, problem));
      } else if (problem.domain().isPeriodic(column)) {
        double waves = 2 * Math.PI / problem.domain().axes().get(column).range().length();
        inputs.addAll(column(column, problem));
        inputs.add(PolicyInput.formula("mean(cos(" + waves + " * " + name + "))", axis));
        inputs.add(PolicyInput.formula("mean(sin(" + waves + " * " + name + "))", axis));
      } else {
        String offset = name + " - mean(" + name + ")";
        inputs.add(PolicyInput.formula(offset, axis));
        inputs.add(PolicyInput.formula("mean(" + name + ")", axis));
        inputs.add(PolicyInput.formula("sqrt(mean((" + offset + ")^2))", axis));
      }
    }
    return inputs;
  }

  /** The formulas among some inputs, compiled. */
  public static AgentFormulas formulas(List<PolicyInput> inputs, Language language) {
    return Sight.of(inputs, language).formulas();
  }

  private static List<PolicyInput> column(int column, Problem problem) {
    String name = problem.shape().rowNames().get(column);
    return problem.domain().isPeriodic(column)
        ? PolicyInput.circle(name, problem.domain().axes().get(column).range().length())
        : List.of(PolicyInput.column(name));
  }
}
