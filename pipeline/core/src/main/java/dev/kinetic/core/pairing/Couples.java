package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.step.Lanes;

/**
 * The random pairs of an {@link Island} at one step. Its places form a ring, which is cut into
 * <em>arcs</em> from a random place on. The arcs are paired at random, and the second of each pair
 * is rotated, as tiles are. The places that are left over make the last batch.
 */
final class Couples {
  /** With fewer, two arcs would meet again too soon. */
  private static final int FEWEST_ARCS = 128;

  /** Shorter arcs are copied no faster than single agents. */
  private static final int SHORTEST_ARC = 8;

  private final int agents;
  private final int arc;
  private final int pairs;
  private final int offset;
  private final long key;
  private final SlotPermutation order;

  /** Agents whose order is not a random one must be paired {@code oneByOne}. */
  Couples(int agents, boolean oneByOne, long key) {
    this.agents = agents;
    this.key = key;
    int longest = Math.min(Tile.LANES, Integer.highestOneBit(agents / FEWEST_ARCS));
    arc = oneByOne || longest < SHORTEST_ARC ? 1 : longest;
    pairs = agents / (2 * arc);
    offset = (int) (Keys.uniform(Keys.child(key, -1)) * agents);
    order = new SlotPermutation(2 * pairs, Keys.child(key, -2));
  }

  int batches() {
    return Tile.count(pairs * arc) + (restPairs() > 0 ? 1 : 0);
  }

  /** Sets the places of both sides of a batch. */
  void fill(int batch, Lanes a, Lanes b) {
    a.clear();
    b.clear();
    int perBatch = Tile.LANES / arc;
    if (batch * perBatch >= pairs) {
      add(a, 2 * pairs * arc, restPairs(), 0);
      add(b, 2 * pairs * arc + restPairs(), restPairs(), Keys.child(key, pairs));
    }
    for (int pair = batch * perBatch; pair < Math.min(pairs, (batch + 1) * perBatch); pair++) {
      add(a, order.slotOf(2 * pair) * arc, arc, 0);
      add(b, order.slotOf(2 * pair + 1) * arc, arc, Keys.child(key, pair));
    }
  }

  /** The place of the odd agent out, if the count is odd. */
  int oddPlace() {
    return (offset == 0 ? agents : offset) - 1;
  }

  private int restPairs() {
    return agents / 2 - pairs * arc;
  }

  private void add(Lanes lanes, int first, int length, long rotationKey) {
    int rotation = (int) (Keys.uniform(rotationKey) * length);
    lanes.addAround((long) offset + first + rotation, length - rotation, agents);
    lanes.addAround((long) offset + first, rotation, agents);
  }
}
