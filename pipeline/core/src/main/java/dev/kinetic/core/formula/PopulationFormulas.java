package dev.kinetic.core.formula;

import dev.kinetic.core.model.Shape;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Formulas of the time and of means over the population, such as {@code mean(v1) / mean(speed)}.
 * The time is input 0 of their program, and the means follow.
 */
public final class PopulationFormulas implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Program program;
  private final AgentFormulas terms;

  /** The terms that the formulas take the mean of. Equal ones are listed once. */
  record Means(Scope scope, ProgramBuilder builder, List<Integer> terms) {
    /** The input that stands for the mean of a term. */
    int inputOf(int term) {
      if (!terms.contains(term)) {
        terms.add(term);
      }
      return 1 + terms.indexOf(term);
    }
  }

  private PopulationFormulas(
      Shape shape, Map<String, Double> parameters, List<Formula> formulas, boolean takesMeans) {
    ProgramBuilder inner = new ProgramBuilder();
    Means means =
        new Means(PairVariables.scope(shape, 0, parameters, inner), inner, new ArrayList<>());
    ProgramBuilder builder = new ProgramBuilder();
    Scope scope =
        new Scope(
            parameters.containsKey("t") ? Map.of() : Map.of("t", builder.input(0)),
            takesMeans ? "t, the agents only inside mean(...)" : "t",
            parameters,
            takesMeans ? Optional.of(means) : Optional.empty());
    program =
        builder.build(
            formulas.stream().map(formula -> Parser.parseFinite(formula, scope, builder)).toList());
    terms = new AgentFormulas(shape, inner.build(means.terms()), List.of());
  }

  /** Formulas that may hold {@code mean(...)}. */
  public static PopulationFormulas ofMeans(
      Shape shape, Map<String, Double> parameters, List<Formula> formulas) {
    return new PopulationFormulas(shape, parameters, formulas, true);
  }

  /** Formulas of the time alone. */
  public static PopulationFormulas ofTime(
      Shape shape, Map<String, Double> parameters, List<Formula> formulas) {
    return new PopulationFormulas(shape, parameters, formulas, false);
  }

  /** What each agent adds to the means. Values that are not finite pass. */
  public AgentFormulas terms() {
    return terms;
  }

  public boolean seesTime() {
    return program.reads(input -> input == 0);
  }

  /** Each formula's value, given the mean of each of the {@link #terms}. */
  public List<Double> at(double time, double... means) {
    double[] inputs = new double[1 + means.length];
    inputs[0] = time;
    System.arraycopy(means, 0, inputs, 1, means.length);
    return Arrays.stream(program.resultsAt(inputs)).boxed().toList();
  }
}
