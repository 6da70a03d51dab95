package dev.kinetic.core.control;

import dev.kinetic.core.model.PairBatch;
import java.io.Serializable;

/** Gives the small gain matrix of an isotropic model: by a Riccati solve, or by a network. */
public interface GainLaw extends Serializable {
  /** The law with its scratch space, for use by one thread. */
  Kernel newKernel();

  /** Maps a batch of pairs to gains, and allocates nothing. */
  @FunctionalInterface
  interface Kernel {
    /** Fills both agents' gains for a batch that the model's dynamics have frozen. */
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
    public final double[] position = new double[PairBatch.CAPACITY];
    public final double[] own = new double[PairBatch.CAPACITY];
    public final double[] other = new double[PairBatch.CAPACITY];
  }
}
