package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Keys;
import java.util.Arrays;

/** Takes islands of pairs through a leg, tile by tile. For use by one thread. */
final class IslandWorker implements Crew.Worker {
  private final TimeGrid time;
  private final Rounds rounds;
  private final long key;
  private final Matching butterfly;
  private final Matching fresh;
  private final Observer observer;
  private final Encounter encounter;
  private final TileMeans means;

  IslandWorker(SimulationPlan plan) {
    time = plan.time();
    rounds = plan.rounds();
    key = Keys.stream(plan.seed(), "matchings");
    butterfly = new Butterfly(rounds);
    fresh = new FreshMatching(plan.model().shape().rowWidth());
    observer = new Observer(plan);
    encounter = new Encounter(plan, observer);
    means = new TileMeans(plan, encounter.pairs);
  }

  @Override
  public void run(int island, Tile[] tiles, int firstSlot, Tally tally) {
    int from = rounds.firstSlot(island) - firstSlot;
    int size = rounds.firstSlot(island + 1) - rounds.firstSlot(island);
    Tile[] own = Arrays.copyOfRange(tiles, from / Tile.LANES, Tile.count(from + size));
    Matching matching = size == 1 << rounds.blockBits() ? butterfly : fresh;
    long outOfRangeBefore = encounter.pairsOutOfRange();
    observer.beginIsland(tally);
    for (Leg part : tally.leg().byRound(rounds)) {
      int round = part.from() / rounds.stepsPerRound();
      long roundKey = Keys.child(Keys.child(key, round), island);
      if (means.isEmpty()) {
        matching.run(own, part, roundKey, encounter);
      }
      for (int step = part.from(); !means.isEmpty() && step < part.to(); step++) {
        Leg one = new Leg(step, step + 1);
        means.find(size, time.at(step), visitor -> matching.run(own, one, roundKey, visitor));
        matching.run(own, one, roundKey, encounter);
      }
      observer.endRound(part);
    }
    tally.addIsland(island, observer.sums());
    tally.pairsOutOfRange += encounter.pairsOutOfRange() - outOfRangeBefore;
  }
}
