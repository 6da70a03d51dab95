package dev.kinetic.core.problem;

import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.FormulaException;
import dev.kinetic.core.formula.Formulas;
import java.util.function.Supplier;

/** A fault in one key of a problem. A reader of scenarios adds the key's file and line. */
public final class KeyException extends InputException {
  private static final long serialVersionUID = 1L;

  private final String key;
  private final String problem;

  KeyException(String key, String problem) {
    super(key + ": " + problem);
    this.key = key;
    this.problem = problem;
  }

  /** The dotted path. */
  public String key() {
    return key;
  }

  public String problem() {
    return problem;
  }

  /** Runs a step, and lays any fault that it finds at a key's door. */
  static <T> T at(String key, Supplier<T> step) {
    try {
      return step.get();
    } catch (KeyException placed) {
      throw placed;
    } catch (FormulaException fault) {
      boolean isTerm = Formulas.TERMS.contains(fault.formula());
      throw new KeyException((isTerm ? "model." : "") + fault.formula(), fault.withoutName());
    } catch (InputException fault) {
      throw new KeyException(key, String.valueOf(fault.getMessage()));
    }
  }
}
