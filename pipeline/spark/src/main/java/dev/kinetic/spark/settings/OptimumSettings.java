package dev.kinetic.spark.settings;

/**
 * The search for the least cost.
 *
 * @param clouds how many clouds to optimise, or 0 for none
 * @param agents the size of each
 * @param growsForNeighbours whether that size is raised until agents have neighbours within range
 * @param iterations the most that one cloud gets
 */
public record OptimumSettings(int clouds, int agents, boolean growsForNeighbours, int iterations) {
  public static final OptimumSettings OFF = new OptimumSettings(0, 256, false, 300);

  /** The name of the stage's output. */
  public static final String OUTPUT = "optimum";
}
