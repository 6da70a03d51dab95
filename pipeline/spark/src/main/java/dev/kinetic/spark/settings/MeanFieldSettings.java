package dev.kinetic.spark.settings;

import dev.kinetic.core.numeric.Interval;
import java.util.List;
import java.util.Optional;

/**
 * The mean-field comparison. It takes its time steps and its initial law from the simulation.
 *
 * @param controllers controllers to average over partners, {@link #MPC} and {@link #OPTIMAL}; empty
 *     where the comparison does not apply or is not wanted
 * @param cells the intervals of the grid
 * @param range the ends of the grid, or empty to let the stage choose them
 * @param window the time that {@link #MPC} looks ahead
 * @param leftOut a line for a user who would expect the comparison, which says why there is none
 */
public record MeanFieldSettings(
    List<String> controllers,
    int cells,
    Optional<Interval> range,
    double window,
    Optional<String> leftOut) {
  /** The mean-field optimal control in receding horizon. */
  public static final String MPC = "mpc";

  /** The mean-field optimal control over the whole horizon. */
  public static final String OPTIMAL = "optimal";

  public MeanFieldSettings {
    controllers = List.copyOf(controllers);
  }
}
