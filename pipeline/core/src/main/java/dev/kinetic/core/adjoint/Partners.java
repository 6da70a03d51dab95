package dev.kinetic.core.adjoint;

/** Whom an agent of a cloud meets in a step. */
public enum Partners {
  /** One other, as in a simulation: the agent a random count of places on. So shuffle a cloud. */
  RANDOM,

  /** All others, averaged: the limit of many agents, in which {@code epsilon} plays no part. */
  ALL
}
