package dev.kinetic.core.adjoint;

/** Whom an agent of a cloud meets in a step. */
public enum Partners {
  /** One other, as in a simulation: the agent a random count of places on. So shuffle a cloud. */
  RANDOM,

  /**
   * The mean over all n − 1 others, in every formula and model. Then {@code epsilon} plays no part.
   */
  ALL
}
