package dev.kinetic.core.formula;

import dev.kinetic.core.formula.Scope.Subject;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Formulas of the time and of means over the whole population, such as {@code mean(v1) /
 * mean(speed)}. No agent reads those means, so the caller may add them up after the step.
 */
public final class PopulationFormulas implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Program program;
  private final AgentFormulas terms;

  private PopulationFormulas(Language language, List<Formula> formulas, Subject subject) {
    ProgramBuilder builder = new ProgramBuilder();
    Scope scope =
        new Scope(
            language,
            builder,
            subject,
            language.parameters().containsKey("t") ? Map.of() : Map.of("t", builder.input(0)),
            subject == Subject.POPULATION ? "t, the agents only inside mean(...)" : "t");
    program =
        builder.build(
            formulas.stream()
                .map(formula -> Parser.parseFinite(formula, scope, Parser.NO_AXIS))
                .toList());
    terms = AgentFormulas.inside(language.shape(), program.terms());
  }

  /** Formulas that may hold {@code mean(...)}. */
  public static PopulationFormulas ofMeans(Language language, List<Formula> formulas) {
    return new PopulationFormulas(language, formulas, Subject.POPULATION);
  }

  /** Formulas of the time alone. */
  public static PopulationFormulas ofTime(Language language, List<Formula> formulas) {
    return new PopulationFormulas(language, formulas, Subject.NOBODY);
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
    return Arrays.stream(program.resultsAt(new double[] {time}, means)).boxed().toList();
  }
}
