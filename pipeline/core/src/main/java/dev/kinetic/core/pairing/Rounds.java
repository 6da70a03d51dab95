package dev.kinetic.core.pairing;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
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
 *
 * @param agents N, from 2 to {@link #MAX_AGENTS}
 * @param stepsPerRound k, from 1 to {@link #MAX_STEPS_PER_ROUND}; 1 is the paper's algorithm
 * @param islandBits 0 if every round deals the whole population. Otherwise some rounds deal only
 *     within <em>islands</em> of 2^islandBits slots, which must be at least two, of whole blocks.
 */
@Stable
public record Rounds(int agents, int stepsPerRound, int islandBits) implements Serializable {
  /** The largest population. */
  public static final int MAX_AGENTS = 2_000_000_000;

  /** The longest round. */
  public static final int MAX_STEPS_PER_ROUND = 14;

  /** Fewer than 2^7 groups add noise and bias under strong contraction. */
  private static final int MIN_GROUP_COUNT_BITS = 7;

  /** The bias of islands falls as 1/size, and at this size is far under 0.1%. */
  private static final int ISLAND_BITS = 16;

  /** Fewer give too few tasks, and too noisy a measure of how far they have drifted apart. */
  private static final int MIN_ISLANDS = 16;

  /**
   * Checks the components.
   *
   * @throws InputException if one is out of its range
   */
  public Rounds {
    if (agents < 2 || agents > MAX_AGENTS) {
      throw new InputException(
          "a simulation takes from 2 to " + MAX_AGENTS + " agents, not " + agents);
    }
    if (stepsPerRound < 1 || stepsPerRound > MAX_STEPS_PER_ROUND) {
      throw new InputException(
          "steps-per-shuffle must be from 1 to " + MAX_STEPS_PER_ROUND + ", not " + stepsPerRound);
    }
    int least = blockBits(agents, stepsPerRound);
    if (islandBits != 0 && (islandBits < least || islandBits >= log2(agents))) {
      throw new InputException(
          "%d agents do not make two islands of 2^%d slots in blocks of 2^%d"
              .formatted(agents, islandBits, least));
    }
  }

  /** Rounds that each deal the whole population. */
  public Rounds(int agents, int stepsPerRound) {
    this(agents, stepsPerRound, 0);
  }

  /** The longest rounds that leave at least 128 groups. Each deals the whole population. */
  public static Rounds auto(int agents) {
    return new Rounds(agents, autoSteps(agents));
  }

  /** Those of {@link #auto}, on islands from 2^20 agents on. The command line pairs this way. */
  public static Rounds autoWithIslands(int agents) {
    boolean isLarge = agents >> ISLAND_BITS >= MIN_ISLANDS;
    return new Rounds(agents, autoSteps(agents), isLarge ? ISLAND_BITS : 0);
  }

  /** The count of blocks, which is at least 1. */
  public int blocks() {
    return Math.max(1, agents >> blockBits());
  }

  /** The first slot of a block, or the count of agents for the block past the last. */
  public int firstSlot(int block) {
    return block == blocks() ? agents : block << blockBits();
  }

  /** A full block has 2^blockBits slots: at least two tiles, and at least one group. */
  public int blockBits() {
    return blockBits(agents, stepsPerRound);
  }

  /** The first step after {@code step} at which a round begins. */
  public int nextRound(int step) {
    return (step / stepsPerRound + 1) * stepsPerRound;
  }

  /** Where there are no islands, each block counts as one. */
  @Internal
  public Islands islands() {
    return new Islands(agents, Math.max(islandBits, blockBits()));
  }

  int blockSize(int block) {
    return firstSlot(block + 1) - firstSlot(block);
  }

  private static int blockBits(int agents, int stepsPerRound) {
    return Math.max(Tile.LANE_BITS + 1, Math.max(stepsPerRound, autoSteps(agents)));
  }

  private static int autoSteps(int agents) {
    return Math.max(1, Math.min(MAX_STEPS_PER_ROUND, log2(agents) - MIN_GROUP_COUNT_BITS));
  }

  private static int log2(int agents) {
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(agents);
  }
}
