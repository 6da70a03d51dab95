package dev.kinetic.spark.settings;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import java.util.List;
import java.util.Optional;

/**
 * The mean-field comparison. It takes its time steps and its initial law from the simulation.
 *
 * @param controllers pair controllers to average over partners, {@link #MPC} and {@link #OPTIMAL};
 *     empty where the comparison does not apply or is not wanted
 * @param cells the intervals of the grid
 * @param range the ends of the grid, or empty to cover the initial law and the target
 * @param window the time that {@link #MPC} looks ahead
 */
public record MeanFieldSettings(
    List<String> controllers, int cells, Optional<Interval> range, double window) {
  /** The mean-field optimal control in receding horizon. */
  public static final String MPC = "mpc";

  /** The mean-field optimal control over the whole horizon. */
  public static final String OPTIMAL = "optimal";

  public MeanFieldSettings {
    controllers = List.copyOf(controllers);
  }

  /** Whether the density of such agents can be solved for: first order, in one dimension. */
  public static boolean appliesTo(Shape shape) {
    return shape.width() == 1;
  }
}
