package dev.kinetic.core.step;

import dev.kinetic.core.model.PairBatch;

/** Something that each meeting gives its first agent. */
public interface Term {
  /** Adds one batch of meetings to the agents' rates. */
  void add(PairBatch pairs, Meetings meetings);

  default boolean isZero() {
    return false;
  }

  default boolean seesPartner() {
    return true;
  }
}
