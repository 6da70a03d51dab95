package dev.kinetic.core.control;

import dev.kinetic.core.Stable;
import dev.kinetic.core.model.PairBatch;
import java.io.Serializable;

/**
 * Gives the small gain matrix of an isotropic model: by a Riccati solve, or by a network.
 * Immutable, and shared between threads.
 */
@Stable
public interface GainLaw extends Serializable {
  /** The law with its scratch space, for use by one thread. */
  Kernel newKernel();

  /** Maps a batch of pairs to gains, and allocates nothing. */
  @FunctionalInterface
  interface Kernel {
    /**
     * Fills the first {@code pairs.size} entries of both agents' gains, for a batch that the
     * model's dynamics have frozen. It leaves the batch as it is.
     */
    void gains(PairBatch pairs, Gains a, Gains b);

    /** How many of the pairs so far lay outside the range that the law was fitted on. */
    default long pairsOutOfRange() {
      return 0;
    }
  }

  /**
   * One agent's row of the gain matrix. With ȳ the target, or zero for consensus, its control is u
   * = −position·(x − x*) − own·(y − ȳ) − other·(y* − ȳ) − self·ȳ. In first order, position is zero.
   */
  final class Gains {
    /** Each pair's gain on the difference of the positions. */
    public final double[] position = new double[PairBatch.CAPACITY];

    /** Its gain on the agent's own driven state. */
    public final double[] own = new double[PairBatch.CAPACITY];

    /** Its gain on the partner's driven state. */
    public final double[] other = new double[PairBatch.CAPACITY];
  }
}
