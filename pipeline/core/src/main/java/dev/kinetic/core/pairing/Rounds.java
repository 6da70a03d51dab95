package dev.kinetic.core.pairing;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import dev.kinetic.core.formula.PopulationTerms;
import java.io.Serializable;

/**
 * Who meets whom. A shuffle deals the agents into <em>slots</em> at random, and each run of
 * 2^{@link #blockBits} slots is a block, or <em>island</em>. For a <em>round</em> of k steps,
 * agents meet only within their island. The last island takes in the left-over agents.
 *
 * <p>An island is the unit of work and of summation. Its size depends on this record alone, so
 * threads and partitions change no bit.
 *
 * @param agents N, from 2 to {@link #MAX_AGENTS}
 * @param stepsPerRound k, from 1 to {@link #MAX_STEPS_PER_ROUND}; 1 is the paper's algorithm
 * @param islandBits 0 if a shuffle follows every round. Otherwise islands have 2^islandBits slots,
 *     must be at least two, and go without a shuffle for as long as they stay alike.
 * @param islands if it has a size or all partners, that decides the islands, and {@code islandBits}
 *     only says whether they may go without a shuffle. A {@link SimulationPlan} settles it.
 */
@Stable
public record Rounds(int agents, int stepsPerRound, int islandBits, Islands islands)
    implements Serializable {
  /** The largest population. */
  public static final int MAX_AGENTS = 2_000_000_000;

  /** The longest round. */
  public static final int MAX_STEPS_PER_ROUND = 14;

  /** In a round an agent comes to depend on 2^k others, which is at most 2^-7 of them all. */
  private static final int MIN_GROUP_COUNT_BITS = 7;

  /** An island of only 2^k agents would collapse onto its mean, which adds noise. */
  private static final int SPARE_BITS = 3;

  /** Fewer than 128 tiles would meet again too soon. */
  private static final int MIN_AGENTS_TO_KEEP_TILES = 128 * Tile.LANES;

  /** The bias of islands falls as 1/size, and at this size is far under 0.1%. */
  private static final int ISLAND_BITS = 16;

  /** Fewer give too few tasks, and too noisy a measure of how far they have moved apart. */
  private static final int MIN_ISLAND_COUNT_BITS = 4;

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
    int least = leastBits(stepsPerRound);
    if (islandBits != 0 && (islandBits < least || islandBits >= log2(agents))) {
      throw new InputException(
          "%d agents do not make two islands of 2^%d slots, or that is under 2^%d"
              .formatted(agents, islandBits, least));
    }
  }

  /** Rounds with one random partner. */
  public Rounds(int agents, int stepsPerRound, int islandBits) {
    this(agents, stepsPerRound, islandBits, Islands.USUAL);
  }

  /** Rounds with a shuffle after each. */
  public Rounds(int agents, int stepsPerRound) {
    this(agents, stepsPerRound, 0);
  }

  /**
   * The longest rounds that keep their tiles, of 3 to 7 steps, or in a population under 65,536
   * those of ⌊log₂N⌋ − 7 steps. A shuffle follows each.
   */
  public static Rounds auto(int agents) {
    return new Rounds(agents, autoSteps(agents));
  }

  /** Those of {@link #auto}, with fewer shuffles from 2^20 agents on, as on the command line. */
  public static Rounds autoWithIslands(int agents) {
    boolean isLarge = log2(agents) >= ISLAND_BITS + MIN_ISLAND_COUNT_BITS;
    return new Rounds(agents, autoSteps(agents), isLarge ? ISLAND_BITS : 0);
  }

  /** The same rounds with other islands. */
  public Rounds on(Islands others) {
    return new Rounds(agents, stepsPerRound, islandBits, others);
  }

  /** With islands of a settled size where these terms or all partners need them, and else none. */
  @Internal
  public Rounds seeing(PopulationTerms terms) {
    if (terms.isEmpty() && !islands.allPartners()) {
      return on(Islands.USUAL);
    }
    int auto = terms.hasOthers() || islands.allPartners() ? Islands.ALL : 1 << ISLAND_BITS;
    return islands.size() == Islands.AUTO ? on(new Islands(auto, islands.allPartners())) : this;
  }

  /** Whether the agents of an island see each other, and so must all be at the same step. */
  @Internal
  public boolean inLockstep() {
    return islands.size() != Islands.AUTO;
  }

  /** The agents in each island but the last. */
  @Internal
  public int islandSize() {
    return inLockstep() ? Math.min(agents, islands.size()) : 1 << blockBits();
  }

  /** The count of islands, which is at least 1. */
  public int blocks() {
    return Math.max(1, agents / islandSize());
  }

  /** The first slot of an island, or the count of agents for the island past the last. */
  public int firstSlot(int block) {
    return block == blocks() ? agents : block * islandSize();
  }

  /** Without {@link #islands}, one has 2^blockBits slots: at least two tiles, and at least 2^k. */
  public int blockBits() {
    if (islandBits > 0) {
      return islandBits;
    }
    int wanted = stepsPerRound + (keepsTiles() ? Tile.LANE_BITS : SPARE_BITS);
    return Math.max(leastBits(stepsPerRound), Math.min(wanted, mostBits(agents)));
  }

  /** The first step after {@code step} at which a round begins. */
  public int nextRound(int step) {
    return (step / stepsPerRound + 1) * stepsPerRound;
  }

  /**
   * Whether a shuffle moves whole tiles. Otherwise it deals single agents. Tiles that stay must not
   * meet twice in a round, or their means would contract too slowly, round after round.
   */
  @Internal
  public boolean keepsTiles() {
    if (inLockstep()) {
      return blocks() == 1 || (stepsPerRound > 1 && islandSize() >= MIN_AGENTS_TO_KEEP_TILES);
    }
    return stepsPerRound > 1
        && agents >= MIN_AGENTS_TO_KEEP_TILES
        && stepsPerRound + Tile.LANE_BITS <= mostBits(agents)
        && (islandBits == 0 || islandBits >= ISLAND_BITS);
  }

  private static int mostBits(int agents) {
    return Math.min(ISLAND_BITS, log2(agents) - MIN_ISLAND_COUNT_BITS);
  }

  private static int leastBits(int stepsPerRound) {
    return Math.max(Tile.LANE_BITS + 1, stepsPerRound);
  }

  private static int autoSteps(int agents) {
    return agents >= MIN_AGENTS_TO_KEEP_TILES
        ? mostBits(agents) - Tile.LANE_BITS
        : Math.max(1, log2(agents) - MIN_GROUP_COUNT_BITS);
  }

  private static int log2(int agents) {
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(agents);
  }
}
