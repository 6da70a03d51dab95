package dev.kinetic.spark.settings;

import dev.kinetic.core.problem.Uncertainty;

/**
 * What is not known, and how the controllers are tried across it.
 *
 * @param agents the population of each draw's simulations
 */
public record RobustnessSettings(Uncertainty uncertain, int draws, int agents) {
  public static final String OUTPUT = "robustness";

  public static final RobustnessSettings OFF = new RobustnessSettings(Uncertainty.NONE, 32, 8192);
}
