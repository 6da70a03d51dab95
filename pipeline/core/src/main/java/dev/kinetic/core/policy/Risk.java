package dev.kinetic.core.policy;

/** What a policy lowers over the ranges of the uncertain parameters. */
public enum Risk {
  /** The mean cost, with each parameter uniform on its range. */
  MEAN,
  /** The greatest cost. */
  WORST
}
