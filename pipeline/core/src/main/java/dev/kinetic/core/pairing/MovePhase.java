package dev.kinetic.core.pairing;

import dev.kinetic.core.step.Lanes;

/**
 * One thread's share in observing and moving an {@link Island}: it takes some places into tiles,
 * through a step and back.
 */
final class MovePhase {
  final Observer observer;

  private final Island island;
  private final AveragedStep averaged;
  private final Encounter encounter;
  private final Tile[] tiles = new Tile[2];
  private final Lanes[] lanes = {new Lanes(), new Lanes(), new Lanes()};

  MovePhase(SimulationPlan plan, Island island, double[][][] controls) {
    this.island = island;

    observer = new Observer(plan);
    averaged = new AveragedStep(plan, island, controls);
    encounter = new Encounter(plan, observer);
    tiles[0] = new Tile(island.columns.length, 0);
    tiles[1] = new Tile(island.columns.length, 0);
  }

  /** Moves a batch of random pairs. The odd agent out goes with the first. */
  void pair(Couples couples, int batch, int step) {
    couples.fill(batch, lanes[0], lanes[1]);
    if (batch == 0 && island.size % 2 == 1) {
      island.read(lanes[2].set(lanes[0].first(), lanes[0].first() + 1), tiles[1]);
      island.read(lanes[2].set(couples.oddPlace(), couples.oddPlace() + 1), tiles[0]);
      encounter.passBy(tiles[0], tiles[1], step);
      island.write(tiles[0], lanes[2], island.columns);
    }
    island.read(lanes[0], tiles[0]);
    island.read(lanes[1], tiles[1]);
    encounter.meet(tiles[0], tiles[1], step);
    island.write(tiles[0], lanes[0], island.columns);
    island.write(tiles[1], lanes[1], island.columns);
  }

  /** See {@link AveragedStep#share}. */
  void shareControls(int from, int to, int step, double now) {
    averaged.begin(from, to, step, now);
    averaged.share(lanes[0].set(from, to));
  }

  /** Moves some places under all their partners. */
  void average(int from, int to, int step, double now, double[][] into) {
    averaged.begin(from, to, step, now);
    averaged.run(step, observer.observe(averaged.tile, averaged.tile, step));
    island.write(averaged.tile, lanes[0].set(from, to), into);
  }

  /** So far, with one random partner. */
  long pairsOutOfRange() {
    return encounter.pairsOutOfRange();
  }

  /** So far, with all partners. */
  long meetingsOutOfRange() {
    return averaged.control.kernel.pairsOutOfRange();
  }
}
