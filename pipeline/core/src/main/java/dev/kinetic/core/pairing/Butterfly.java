package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Keys;

/**
 * The matching of a full island of 2^g tiles, in which no agent meets a partner with whom it shares
 * any history of the round.
 *
 * <p>The tiles take a random order, and at step j tile i meets tile i XOR 2^(j mod g), at a random
 * rotation. For g steps the tiles themselves are strangers. If the round has m more, the first
 * rotations are multiples of 2^m, and the later ones odd multiples of 2^(m − 1), 2^(m − 2) and so
 * on. So each of those joins two classes of lanes that have been apart until then.
 */
final class Butterfly implements Matching {
  private final int steps;
  private final int tileLevels;
  private final Tile spare = new Tile(1, 0);
  private final int[] order;

  /** By place in the order: the rotation at the round's start, and what was added since. */
  private final int[] starts;

  private final int[] shifts;

  Butterfly(Rounds rounds) {
    steps = rounds.stepsPerRound();
    tileLevels = rounds.blockBits() - Tile.LANE_BITS;
    order = new int[1 << tileLevels];
    starts = new int[order.length];
    shifts = new int[order.length];
  }

  @Override
  public void run(Tile[] island, Leg leg, long key, Visitor visitor) {
    Matching.randomOrder(order, order.length, Keys.child(key, -1));
    for (int place = 0; place < order.length; place++) {
      starts[place] = (int) Keys.child(Keys.child(key, -2), place);
      shifts[place] = 0;
    }
    int roundStart = leg.from() - leg.from() % steps;
    for (int done = 0; roundStart + done < leg.to(); done += tileLevels) {
      int levels = Math.min(tileLevels, leg.to() - roundStart - done);
      // Depth first: tiles go on to their next step while they are in cache.
      for (int end = 2; end <= order.length; end += 2) {
        for (int level = 0; level < levels && end % (2 << level) == 0; level++) {
          int step = roundStart + done + level;
          for (int b = end - (1 << level); b < end; b++) {
            int a = b - (1 << level);
            shifts[b] = shifts[a] + shift(done + level, Keys.child(Keys.child(key, step), b));
            if (step >= leg.from()) {
              visitor.meet(rotated(island, a), rotated(island, b), step);
            }
          }
        }
      }
    }
  }

  private int shift(int stepOfRound, long key) {
    return stepOfRound < tileLevels
        ? (int) key << Math.max(0, steps - tileLevels)
        : ((int) key | 1) << (steps - 1 - stepOfRound);
  }

  private Tile rotated(Tile[] island, int place) {
    Tile tile = island[order[place]];
    tile.rotateTo(starts[place] + shifts[place], spare);
    return tile;
  }
}
