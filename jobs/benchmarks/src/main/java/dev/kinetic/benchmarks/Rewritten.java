package dev.kinetic.benchmarks;

import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import java.util.Map;

/** Built-in models in their slower forms. */
final class Rewritten {
  private static final Map<String, Map<String, String>> FORMULAS =
      Map.of(
          Models.SZNAJD,
          Map.of("alignment", "beta * (1 - x1^2)"),
          Models.CUCKER_SMALE,
          Map.of("alignment", "strength / (1 + r^2)^beta"),
          Models.QUASI_MORSE,
          Map.of(
              "self",
              "alpha - beta * speed^2",
              "attraction",
              "max(r, 1e-6)^(p - 2) * (exp(-max(r, 1e-6)^p / p)"
                  + " - C / l^p * exp(-(max(r, 1e-6) / l)^p / p))"));

  private Rewritten() {}

  static Model asFormulas(Model builtIn) {
    return Formulas.model(
        builtIn.shape(),
        builtIn.cost(),
        FORMULAS.getOrDefault(builtIn.name(), Map.of()),
        Models.defaultParameters(builtIn.name()));
  }

  /** Cucker-Smale with its full 4d × 4d matrices, which is how the paper solves it. */
  static Model asDense(Model cuckerSmale) {
    Map<String, Double> isotropic = Map.of("a", 0.0, "spread", 1.0);
    return Models.dense(
        Models.ANISOTROPIC, cuckerSmale.shape().dimension(), cuckerSmale.cost(), isotropic);
  }
}
