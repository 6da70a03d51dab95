package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Keys;
import java.util.Arrays;
import java.util.function.IntSupplier;

/**
 * Takes blocks through a leg, in place. For use by one thread.
 *
 * <p>Bit 0 of a slot picks one of two tiles, the next nine bits the lane, and the rest the pair of
 * tiles. So the first ten steps of a round stay within two tiles, in cache, and the later ones set
 * whole tiles against each other.
 */
final class BlockWorker {
  private static final int STEPS_WITHIN_TWO_TILES = Tile.LANE_BITS + 1;

  private final SimulationPlan plan;
  private final Observer observer;
  private final Rounds rounds;
  private final Encounter encounter;
  private final Block block;
  private final Tile[] tiles;
  private final Tile[] leftOver = new Tile[2];
  private final SlotPermutation leftOverOrder;

  /** Fills a block's rows and agents for the slots from {@code firstSlot} on. */
  @FunctionalInterface
  interface Seating {
    void seat(Block block, int firstSlot);
  }

  BlockWorker(SimulationPlan plan, double[] rows) {
    this.plan = plan;
    observer = new Observer(plan);
    rounds = plan.rounds();
    encounter = new Encounter(plan);
    block = new Block(rows, rounds);
    tiles = new Tile[Math.max(2, (1 << rounds.stepsPerRound()) / Tile.LANES)];
    Arrays.setAll(tiles, unused -> new Tile(plan.model().shape().rowWidth()));
    Arrays.setAll(leftOver, unused -> new Tile(plan.model().shape().rowWidth()));
    leftOverOrder = new SlotPermutation(rounds.blockSize(rounds.blocks() - 1), 0);
  }

  /** Runs the blocks that {@code nextBlock} hands out, until it gives a negative one. */
  Tally run(Leg leg, Seating seating, IntSupplier nextBlock) {
    Tally tally = new Tally(plan, leg);
    long outOfRangeBefore = encounter.pairsOutOfRange();
    while ((block.index = nextBlock.getAsInt()) >= 0) {
      block.size = rounds.blockSize(block.index);
      seating.seat(block, rounds.firstSlot(block.index));
      Observer.Watch watch = observer.begin(block, leg, tally);
      if (block.size == 1 << rounds.blockBits()) {
        for (int first = 0; first < block.size; first += tiles.length * Tile.LANES) {
          runGroups(leg, first, watch);
        }
      } else {
        for (int step = leg.from(); step < leg.to(); step++) {
          matchAfresh(step, watch);
        }
      }
    }
    tally.pairsOutOfRange = encounter.pairsOutOfRange() - outOfRangeBefore;
    return tally;
  }

  /** Runs as many slots as the tiles hold. */
  private void runGroups(Leg leg, int firstSlot, Observer.Watch watch) {
    int roundStart = leg.from() - leg.from() % rounds.stepsPerRound();
    int end = leg.to() - roundStart;
    int lastWithin = Math.min(end, STEPS_WITHIN_TWO_TILES) - 1;
    for (int tile = 0; tile < tiles.length; tile += 2) {
      Tile a = tiles[tile];
      Tile b = tiles[tile + 1];
      int first = firstSlot + tile * Tile.LANES;
      a.seat(first, 0, 0);
      b.seat(first, 0, 1);
      a.gather(block, Tile.LANES);
      b.gather(block, Tile.LANES);
      for (int j = 0; j <= lastWithin; j++) {
        // A leg that starts inside its round still trades lanes, to sum in the same order.
        if (j > 0) {
          Tile.exchange(a, b, j - 1);
        }
        if (roundStart + j >= leg.from()) {
          step(a, b, Tile.LANES, roundStart + j, watch);
        }
      }
      a.seat(first, lastWithin, 0);
      b.seat(first, lastWithin, 1);
    }
    for (int j = Math.max(STEPS_WITHIN_TWO_TILES, leg.from() - roundStart); j < end; j++) {
      int apart = 1 << (j - Tile.LANE_BITS);
      for (int tile = apart; tile < tiles.length; tile = (tile + 1) | apart) {
        step(tiles[tile - apart], tiles[tile], Tile.LANES, roundStart + j, watch);
      }
    }
    for (Tile tile : tiles) {
      tile.scatter(block, Tile.LANES);
    }
  }

  /** One step of the last block, whose size is no power of two. */
  private void matchAfresh(int step, Observer.Watch watch) {
    leftOverOrder.rekey(Keys.child(Keys.stream(plan.seed(), "left-over"), step));
    Tile a = tiles[0];
    Tile b = tiles[1];
    int pairs = block.size / 2;
    // The odd agent out interacts with nobody, but its formulas see a partner before that moves.
    Tile odd = leftOver[0];
    if (block.size % 2 == 1) {
      odd.slots[0] = leftOverOrder.agentAt(block.size - 1);
      leftOver[1].slots[0] = leftOverOrder.agentAt(0);
      odd.gather(block, 1);
      leftOver[1].gather(block, 1);
    }
    for (int first = 0; first < pairs; first += Tile.LANES) {
      int n = Math.min(Tile.LANES, pairs - first);
      for (int lane = 0; lane < n; lane++) {
        a.slots[lane] = leftOverOrder.agentAt(2 * (first + lane));
        b.slots[lane] = leftOverOrder.agentAt(2 * (first + lane) + 1);
      }
      a.gather(block, n);
      b.gather(block, n);
      step(a, b, n, step, watch);
      a.scatter(block, n);
      b.scatter(block, n);
    }
    if (block.size % 2 == 1) {
      watch.observe(odd, 1, step);
      encounter.passBy(odd, leftOver[1], step, watch.sums, watch.sumsAt(step));
      odd.scatter(block, 1);
    }
  }

  private void step(Tile a, Tile b, int n, int step, Observer.Watch watch) {
    watch.observe(a, n, step);
    watch.observe(b, n, step);
    encounter.meet(a, b, n, step, watch.sums, watch.sumsAt(step));
  }
}
