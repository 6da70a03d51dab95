package dev.kinetic.core.adjoint;

/** Gives a {@link Rollout} its controls. All arrays are by column, and then by agent. */
public interface Steering {
  /** Writes a step's controls, which must lie within the problem's limit. */
  void control(int step, double time, double[][] rows, double[][] u);

  /**
   * Takes the gradient back through {@link #control}, for each step from the last to the first.
   *
   * @param byControl the gradient of the whole cost by u, its price included
   * @param byState gains what comes back through u, if u depends on the state
   */
  void pullBack(
      int step,
      double time,
      double[][] rows,
      double[][] u,
      double[][] byControl,
      double[][] byState);
}
