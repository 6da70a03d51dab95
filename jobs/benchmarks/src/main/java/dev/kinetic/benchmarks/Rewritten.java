package dev.kinetic.benchmarks;

import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.WrittenInteraction;
import java.util.Map;

/** Built-in models in their slower forms. */
final class Rewritten {
  private Rewritten() {}

  static Model asFormulas(Model builtIn) {
    WrittenInteraction law = (WrittenInteraction) ((IsotropicModel) builtIn).interaction();
    return Formulas.model(
        builtIn.shape(), builtIn.cost(), law.formulas(builtIn.shape()), law.parameters());
  }

  /** Cucker-Smale with its full 4d × 4d matrices, which is how the paper solves it. */
  static Model asDense(Model cuckerSmale) {
    Map<String, Double> isotropic = Map.of("a", 0.0, "spread", 1.0);
    return Models.dense(
        Models.ANISOTROPIC, cuckerSmale.shape().dimension(), cuckerSmale.cost(), isotropic);
  }
}
