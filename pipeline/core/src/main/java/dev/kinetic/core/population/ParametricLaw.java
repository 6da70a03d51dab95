package dev.kinetic.core.population;

import java.io.Serializable;
import java.util.Map;

/** The law of a whole row, whose numbers may be formulas in the problem's parameters. */
@FunctionalInterface
public interface ParametricLaw extends Serializable {
  /**
   * The law where some parameters have these values, and the rest their nominal ones. One key draws
   * the same random numbers at any values. Throws {@link dev.kinetic.core.InputException} where the
   * law is invalid.
   */
  Distribution at(Map<String, Double> values);
}
