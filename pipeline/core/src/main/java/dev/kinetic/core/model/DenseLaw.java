package dev.kinetic.core.model;

import dev.kinetic.core.Stable;

/**
 * The matrices of a pair's step s' = A(s)·s + B(s)·u and of its cost s'Qs + u'Ru, as arrays of
 * rows. The state s is (x, x*) in first order and (x, x*, v, v*) in second, and u is (u, u*); each
 * part has d entries.
 */
@FunctionalInterface
@Stable
public interface DenseLaw {
  /**
   * Writes A(s) and B(s) for a time step. They arrive as those of free agents: y' = y + Δt·u for
   * the driven state y, and x' = x + Δt·v in second order. So a law only adds its interaction.
   */
  void step(double[] state, double dt, double[][] a, double[][] b);

  /**
   * Changes the constant weights Q and R, which arrive as those of the scenario's {@link Cost}.
   * With a target, Q weighs the distance from it.
   */
  default void weigh(double[][] q, double[][] r) {}

  /**
   * Gives the derivatives of a step, for training a policy and for the optimum. A law that leaves
   * this out gets them by finite differences, which take two steps for each entry of s and u.
   *
   * @param byNext a weight for each entry of the next state
   * @param byState receives the gradient of byNext·(A(s)·s + B(s)·u) by s
   * @param byControl receives its gradient by u
   * @return whether it wrote them, which must not depend on the arguments
   */
  default boolean pullBack(
      double[] state,
      double[] control,
      double dt,
      double[] byNext,
      double[] byState,
      double[] byControl) {
    return false;
  }
}
