package dev.kinetic.core.adjoint;

import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;

/** What each agent of a cloud gets from its meetings in one step, or the gradient by that. */
final class Rates {
  /** The rate of each column of the state, beyond the velocity and the control. */
  final double[][] drift;

  final double[][] noise;
  final double[] actuation;

  /**
   * The share of an agent's meetings in which its actuation is not 0, and so its control counts.
   */
  final double[] acting;

  final double[] running;

  Rates(Problem problem, int agents) {
    drift = new double[problem.shape().width()][agents];
    noise = new double[problem.noise().size()][agents];
    actuation = new double[agents];
    acting = new double[agents];
    running = new double[agents];
  }

  void clear() {
    Accumulate.clear(drift, running.length);
    Accumulate.clear(noise, running.length);
    Arrays.fill(actuation, 0);
    Arrays.fill(acting, 0);
    Arrays.fill(running, 0);
  }
}
