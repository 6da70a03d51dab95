package dev.kinetic.core.model;

import dev.kinetic.core.Stable;

/**
 * A model's kernels. They allocate nothing. The others follow {@link #freeze} on the same state.
 */
@Stable
public interface Dynamics {
  /** Evaluates the state-dependent coefficients of each pair. */
  void freeze(PairBatch pairs);

  /** Moves each pair one time step under the controls in the batch. */
  void advance(PairBatch pairs);

  /** Writes each pair's control cost u'Ru, of both agents together, to {@code effort}. */
  void effort(PairBatch pairs, double[] effort);

  /**
   * Takes the control columns to hold the wanted next driven states, and replaces them with the
   * controls that lead there.
   */
  void implyControls(PairBatch pairs);
}
