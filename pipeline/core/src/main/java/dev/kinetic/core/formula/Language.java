package dev.kinetic.core.formula;

import dev.kinetic.core.model.Shape;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The names of a problem, against which its formulas are compiled. Each method throws {@link
 * FormulaException} for a fault in a text, and for a constant that is not finite.
 *
 * @param named the text of each name under {@code model.formulas}
 */
public record Language(Shape shape, Map<String, Double> parameters, Map<String, String> named)
    implements Serializable {
  /** The block of the named formulas. */
  public static final String NAMED = "model.formulas";

  public Language {
    parameters = Collections.unmodifiableMap(new TreeMap<>(parameters));
    named = Collections.unmodifiableMap(new TreeMap<>(named));
  }

  /** A result for each formula. None has a present axis. */
  public AgentFormulas compile(List<Formula> formulas) {
    return compile(formulas, Collections.nCopies(formulas.size(), Parser.NO_AXIS));
  }

  /** A result for each axis, from a formula for each or one for all. No formula gives none. */
  public AgentFormulas perAxis(List<Formula> formulas) {
    List<Formula> each =
        formulas.size() == 1 ? Collections.nCopies(shape.dimension(), formulas.get(0)) : formulas;
    return compile(each, IntStream.range(0, each.size()).boxed().toList());
  }

  /** A result for each axis from a formula that {@link #usesAxis}, and one from any other. */
  public AgentFormulas expand(List<Formula> formulas) {
    List<Formula> each = new ArrayList<>();
    List<Integer> axes = new ArrayList<>();
    for (Formula formula : formulas) {
      int count = usesAxis(formula) ? shape.dimension() : 1;
      each.addAll(Collections.nCopies(count, formula));
      IntStream.range(0, count).forEach(axes::add);
    }
    return compile(each, axes);
  }

  /** Whether x or v stands outside every sum, here or in a named formula that is used. */
  public boolean usesAxis(Formula formula) {
    try {
      compile(List.of(formula));
      return false;
    } catch (FormulaException fault) {
      if (fault.lacksAxis) {
        return true;
      }
      throw fault;
    }
  }

  /** The value of a formula in the parameters alone. */
  public double constant(Formula formula) {
    ProgramBuilder builder = new ProgramBuilder();
    Scope scope = new Scope(this, builder, Scope.Subject.NOBODY, Map.of(), "no variables");
    int result = Parser.parseFinite(formula, scope, Parser.NO_AXIS);
    return builder.build(List.of(result)).resultsAt(new double[0])[0];
  }

  /** Returns itself, unless a named formula has a fault, even one that nothing uses. */
  public Language checked() {
    Scope scope = Scope.ofPair(this, 0, new ProgramBuilder());
    named.keySet().forEach(name -> Parser.parse(formula(name), scope, 0));
    return this;
  }

  Formula formula(String name) {
    return new Formula(NAMED + "." + name, named.getOrDefault(name, ""));
  }

  private AgentFormulas compile(List<Formula> formulas, List<Integer> axes) {
    ProgramBuilder builder = new ProgramBuilder();
    Scope scope = Scope.ofPair(this, 0, builder);
    List<Integer> results =
        IntStream.range(0, formulas.size())
            .mapToObj(index -> Parser.parseFinite(formulas.get(index), scope, axes.get(index)))
            .toList();
    return new AgentFormulas(shape, builder.build(results), formulas);
  }
}
