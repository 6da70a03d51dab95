package dev.kinetic.core.control;

import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Models;
import java.util.List;
import java.util.Map;

/** The paper's three models, built in and as formulas. */
enum PaperModels {
  SZNAJD(Models.sznajd(1, new Cost(List.of(0.0), 0.05)), Map.of("alignment", "beta * (1 - x1^2)")),
  CUCKER_SMALE(
      Models.cuckerSmale(15, Cost.consensus(0.005)),
      Map.of("alignment", "strength / (1 + r^2)^beta")),
  QUASI_MORSE(
      Models.quasiMorse(3, Cost.consensus(0.005)),
      Map.of(
          "self",
          "alpha - beta * speed^2",
          "attraction",
          "max(r, 1e-6)^(p - 2) * (exp(-max(r, 1e-6)^p / p)"
              + " - C / l^p * exp(-(max(r, 1e-6) / l)^p / p))"));

  @SuppressWarnings("ImmutableEnumChecker") // Models are immutable.
  final IsotropicModel builtIn;

  @SuppressWarnings("ImmutableEnumChecker")
  final IsotropicModel asFormulas;

  PaperModels(IsotropicModel builtIn, Map<String, String> formulas) {
    this.builtIn = builtIn;
    asFormulas =
        Formulas.model(
            builtIn.shape(), builtIn.cost(), formulas, Models.defaultParameters(builtIn.name()));
  }
}
