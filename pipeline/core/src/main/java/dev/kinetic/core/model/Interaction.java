package dev.kinetic.core.model;

import dev.kinetic.core.Stable;
import java.io.Serializable;

/** The law of an isotropic model: the coefficients self, alignment and attraction of each agent. */
@Stable
public interface Interaction extends Serializable {
  /** Which coefficients the law has. It must not change. */
  Terms terms();

  /** An evaluator with its scratch space, for use by one thread. */
  Evaluator newEvaluator();

  /** Fills both agents' coefficients, for the terms that the law has. */
  @FunctionalInterface
  interface Evaluator {
    /** Writes the coefficients of the pairs in use, and changes nothing else. */
    void evaluate(PairBatch pairs);
  }

  /**
   * Which coefficients can be other than zero. Kernels skip the rest.
   *
   * @param symmetric whether the two agents of a pair always get the same coefficients
   */
  record Terms(boolean self, boolean alignment, boolean attraction, boolean symmetric)
      implements Serializable {}
}
