package dev.kinetic.core.pairing;

import dev.kinetic.core.InputException;
import java.io.Serializable;

/**
 * Who meets whom. Each round of k steps deals the agents into slots at random, and at step j of the
 * round slot i meets slot i XOR 2^j. With k = 2:
 *
 * <pre>
 * step 0:  0-1  2-3 | 4-5  6-7
 * step 1:  0-2  1-3 | 4-6  5-7
 * </pre>
 *
 * <p>Slots are cut into <em>blocks</em> of whole groups. A block is the unit of work and of
 * summation, and its size depends on N and k alone, so threads and partitions change no bit. The
 * last block takes in the left-over agents, and if there are any it is matched afresh at each step.
 */
public record Rounds(int agents, int stepsPerRound) implements Serializable {
  public static final int MAX_AGENTS = 2_000_000_000;
  public static final int MAX_STEPS_PER_ROUND = 14;

  /** Fewer than 2^7 groups add noise and bias under strong contraction. */
  private static final int MIN_GROUP_COUNT_BITS = 7;

  public Rounds {
    if (agents < 2 || agents > MAX_AGENTS) {
      throw new InputException(
          "a simulation takes from 2 to " + MAX_AGENTS + " agents, not " + agents);
    }
    if (stepsPerRound < 1 || stepsPerRound > MAX_STEPS_PER_ROUND) {
      throw new InputException(
          "steps-per-shuffle must be from 1 to " + MAX_STEPS_PER_ROUND + ", not " + stepsPerRound);
    }
  }

  /** The longest rounds that leave at least 128 groups. */
  public static Rounds auto(int agents) {
    return new Rounds(agents, autoSteps(agents));
  }

  private static int autoSteps(int agents) {
    int log2 = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(agents);
    return Math.max(1, Math.min(MAX_STEPS_PER_ROUND, log2 - MIN_GROUP_COUNT_BITS));
  }

  public int blocks() {
    return Math.max(1, agents >> blockBits());
  }

  /** The first slot of a block, or the count of agents for the block past the last. */
  public int firstSlot(int block) {
    return block == blocks() ? agents : block << blockBits();
  }

  /** A full block has 2^blockBits slots: at least two tiles, and at least one group. */
  public int blockBits() {
    return Math.max(Tile.LANE_BITS + 1, Math.max(stepsPerRound, autoSteps(agents)));
  }

  int blockSize(int block) {
    return firstSlot(block + 1) - firstSlot(block);
  }

  /** The first step after {@code step} at which a round begins. */
  public int nextRound(int step) {
    return (step / stepsPerRound + 1) * stepsPerRound;
  }
}
