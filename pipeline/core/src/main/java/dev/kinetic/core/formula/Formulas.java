package dev.kinetic.core.formula;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.model.WrittenInteraction;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * Makes models and functions from formulas, whose language docs/formulas.md describes. A formula is
 * only ever arithmetic, and gives the same bits on every machine. A fault in its text throws {@link
 * FormulaException}.
 */
@Stable
public final class Formulas {
  /** The name of every model that is made of formulas. */
  public static final String MODEL_NAME = "custom";

  /** The coefficients of an {@link IsotropicModel} that formulas give. */
  public static final List<String> TERMS = List.of("self", "alignment", "attraction");

  /** The most characters in a formula. */
  public static final int MAX_LENGTH = 4000;

  /** The most levels of brackets, signs, powers and conditionals inside each other. */
  public static final int MAX_NESTING = 64;

  private Formulas() {}

  /**
   * A model whose coefficients are formulas in r, speed, speed_other, x1.., v1.., x1_other.., t,
   * the traits and the parameters. Where one is not finite, the model's dynamics throw {@link
   * InputException}.
   *
   * @param formulas the text of some of the {@link #TERMS}; the others are zero
   */
  public static IsotropicModel model(
      Shape shape, Cost cost, Map<String, String> formulas, Map<String, Double> parameters) {
    return model(new Language(shape, parameters, Map.of()), cost, formulas);
  }

  @Internal
  public static IsotropicModel model(Language language, Cost cost, Map<String, String> formulas) {
    for (String term : formulas.keySet()) {
      if (!TERMS.contains(term)) {
        throw new InputException(
            "a model has no formula '" + term + "'; it has " + String.join(", ", TERMS));
      }
    }
    return new IsotropicModel(
        MODEL_NAME, language.shape(), cost, FormulaInteraction.compile(language, formulas));
  }

  /** A model's {@link #TERMS} as formulas, unless it is written in Java. */
  @Internal
  public static Optional<AgentFormulas> coefficients(Model model) {
    if (!(model instanceof IsotropicModel isotropic
        && isotropic.interaction() instanceof WrittenInteraction law)) {
      return Optional.empty();
    }
    Map<String, String> named =
        law instanceof FormulaInteraction own ? own.language().named() : Map.of();
    Language language = new Language(model.shape(), law.parameters(), named);
    return Optional.of(language.compile(terms(law.formulas(model.shape()))));
  }

  /** The population terms that a model's own law reads. */
  @Internal
  public static PopulationTerms populationTerms(Model model) {
    return model instanceof IsotropicModel isotropic
            && isotropic.interaction() instanceof FormulaInteraction law
        ? PopulationTerms.of(model.shape(), law.program())
        : PopulationTerms.NONE;
  }

  /** A formula for each of the {@link #TERMS}, which is 0 where none is given. */
  static List<Formula> terms(Map<String, String> formulas) {
    return TERMS.stream().map(term -> new Formula(term, formulas.getOrDefault(term, "0"))).toList();
  }

  /**
   * A function of one variable, which may be written x, x1, v or v1. It is thread-safe, and returns
   * values that are not finite as they are.
   *
   * @param name what errors call the formula
   */
  public static DoubleUnaryOperator function(
      String name, String text, Map<String, Double> parameters) {
    ProgramBuilder builder = new ProgramBuilder();
    int input = builder.input(0);
    Map<String, Integer> variables = Map.of("x", input, "x1", input, "v", input, "v1", input);
    Language language = new Language(new Shape(1, 1), parameters, Map.of());
    Scope scope = new Scope(language, builder, Scope.Subject.NOBODY, variables, "x");
    int result =
        Parser.parse(new Formula(name, text), scope.checkingAllParameters(), Parser.NO_AXIS);
    Program program = builder.build(List.of(result));
    return x -> program.resultsAt(new double[] {x})[0];
  }
}
