package dev.kinetic.core.pairing;

import java.io.Serializable;

/**
 * The slots, cut into runs of 2^bits that need nothing from each other during a {@link Stay}. The
 * last one takes in the left-over slots. Internal to Kinetic.
 */
public record Islands(int agents, int bits) implements Serializable {
  public int count() {
    return Math.max(1, agents >> bits);
  }

  /** The first slot of an island, or the count of agents for the island past the last. */
  public int firstSlot(int island) {
    return island == count() ? agents : island << bits;
  }

  int size(int island) {
    return firstSlot(island + 1) - firstSlot(island);
  }

  int ofSlot(int slot) {
    return Math.min(slot >> bits, count() - 1);
  }

  /** The share of the variance that lies between the islands of a random deal, on average. */
  double shareByChance() {
    return (count() - 1.0) / (agents - 1.0);
  }
}
