package dev.kinetic.core.control;

import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;
import java.io.Serializable;

/** A feedback law for pairs. Immutable, and shared between threads. */
@Stable
public interface Controller extends Serializable {
  /** The law with its scratch space, for use by one thread. */
  Kernel newKernel();

  /** The terms that the kernel reads, as further columns of its batches. */
  @Internal
  default PopulationTerms populationTerms() {
    return PopulationTerms.NONE;
  }

  /** Maps a batch of pairs to controls, and allocates nothing. */
  @FunctionalInterface
  interface Kernel {
    /** Fills the control columns of a batch that the model's dynamics have frozen. */
    void control(PairBatch pairs);

    /**
     * Whether an agent's control depends on its partner or on the frozen coefficients. On a
     * periodic domain such a law is asked twice, once with each side first and the other at its
     * nearest image.
     */
    default boolean seesPartner() {
      return true;
    }

    /** How many of the pairs so far lay outside the range that the law was fitted on. */
    default long pairsOutOfRange() {
      return 0;
    }
  }
}
