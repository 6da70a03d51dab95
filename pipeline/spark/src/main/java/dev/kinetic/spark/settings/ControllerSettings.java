package dev.kinetic.spark.settings;

import dev.kinetic.core.control.FormulaLaw;
import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.stored.NetworkFile;
import java.io.Serializable;
import java.util.List;

/** A controller that the scenario names under {@code controllers}. */
public sealed interface ControllerSettings {
  /** The user's own law: a formula for each axis, or one for all. */
  record Written(List<Formula> formulas) implements ControllerSettings, Serializable {
    /** The law with a problem's values of the parameters. */
    public FormulaLaw in(Problem problem) {
      return new FormulaLaw(problem.language().perAxis(formulas));
    }
  }

  /**
   * A stored network that is used as it is, whatever it was trained for.
   *
   * @param path the absolute one of its {@code network.json}
   */
  record Borrowed(String path, NetworkFile file) implements ControllerSettings {
    /** The resolved key, beside {@code from}, that holds the hash of the file. */
    public static final String HASH = "sha256";

    public static final int MOST_BYTES = 1 << 28;

    /** What to tell a user whose network is refused for having been trained on something else. */
    public static String advice(String folder) {
      return "To use it as it is, set controllers.stored.from = \"%s\" and simulate the controller stored."
          .formatted(folder);
    }
  }
}
