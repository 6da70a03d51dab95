package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.step.AgentGroup;
import dev.kinetic.core.step.CellList;
import dev.kinetic.core.step.Lanes;
import java.util.Arrays;

/**
 * The agents of one island, for as long as they move in {@link Lockstep}. Threads may work on
 * different places at once.
 */
final class Island extends AgentGroup {

  /** Where moved agents go, while others may still look at the old state. */
  final double[][] spare;

  final CellList cells;

  /** The largest range of any term, or 0 if none has one. */
  final double range;

  private final boolean needsSpare;
  private int[] spareInts = {};

  /** By place: the slot, counted from the island's first. Kept only where agents are sorted. */
  private int[] homes = {};

  Island(SimulationPlan plan) {
    super(plan.model().shape(), plan.problem().domain(), plan.terms());
    spare = new double[shape.rowWidth()][0];
    cells = new CellList(plan.problem().domain(), shape.dimension());
    range = terms.largestRange();
    needsSpare = range > 0 || plan.rounds().islands().allPartners();
  }

  /** Copies in the agents of some slots, which count from the first tile's first. */
  void load(Tile[] tiles, int firstSlot, int count, ThreadTeam threads) {
    size = count;
    if (ids.length < count) {
      ids = new int[count];
      homes = new int[range > 0 ? count : 0];
      spareInts = new int[homes.length];
      Arrays.setAll(
          columns, column -> new double[terms.isMean(column - shape.rowWidth()) ? 1 : count]);
      Arrays.setAll(spare, column -> new double[needsSpare ? count : 0]);
    }
    Arrays.setAll(homes, place -> place);
    forEachTile(
        tiles,
        firstSlot,
        threads,
        (tile, lane, place, n) -> {
          System.arraycopy(tile.agents, lane, ids, place, n);
          for (int column = 0; column < shape.rowWidth(); column++) {
            System.arraycopy(tile.columns[column], lane, columns[column], place, n);
          }
        });
  }

  /** Copies the states back to where they came from. */
  void store(Tile[] tiles, int firstSlot, ThreadTeam threads) {
    for (int place = 0; range > 0 && place < size; place++) {
      spareInts[homes[place]] = place;
    }
    forEachTile(
        tiles,
        firstSlot,
        threads,
        (tile, lane, slot, n) -> {
          for (int column = 0; column < shape.width(); column++) {
            if (range > 0) {
              Columns.gather(tile.columns[column], lane, columns[column], spareInts, slot, n);
            } else {
              System.arraycopy(columns[column], slot, tile.columns[column], lane, n);
            }
          }
        });
  }

  /**
   * Puts the agents in the order of their cells. Neighbours then lie together in memory, and the
   * order follows from the state alone, so a run that is resumed adds up the same bits.
   */
  void sort(ThreadTeam threads) {
    int[] order = cells.order(columns, size, range, ids, threads::forStretches);
    threads.forStretches(
        size,
        (from, to) -> {
          for (int column = 0; column < spare.length; column++) {
            Columns.gather(spare[column], from, columns[column], order, from, to - from);
          }
        });
    swap(spare.length);
    ids = inOrder(ids, order, threads);
    homes = inOrder(homes, order, threads);
    cells.adopt(columns);
  }

  /** Lets the first columns trade places with the spare ones. */
  void swap(int count) {
    for (int column = 0; column < count; column++) {
      double[] old = columns[column];
      columns[column] = spare[column];
      spare[column] = old;
    }
  }

  /** Fills a tile, which has a column for each of the island's. */
  void read(Lanes lanes, Tile tile) {
    tile.size = lanes.size;
    tile.tracked = null;
    lanes.read(ids, tile.agents);
    for (int column = 0; column < columns.length; column++) {
      lanes.read(columns[column], tile.columns[column]);
    }
  }

  /** Writes a tile's states to {@link #columns} or to {@link #spare}. */
  void write(Tile tile, Lanes lanes, double[][] into) {
    for (int column = 0; column < shape.width(); column++) {
      lanes.write(tile.columns[column], into[column]);
    }
  }

  private int[] inOrder(int[] values, int[] order, ThreadTeam threads) {
    int[] sorted = spareInts;
    threads.forStretches(
        size,
        (from, to) -> {
          for (int place = from; place < to; place++) {
            sorted[place] = values[order[place]];
          }
        });
    spareInts = values;
    return sorted;
  }

  /** The part of a tile that lies in the island. */
  @FunctionalInterface
  private interface Overlap {
    void copy(Tile tile, int firstLane, int firstPlace, int count);
  }

  private void forEachTile(Tile[] tiles, int firstSlot, ThreadTeam threads, Overlap overlap) {
    threads.forStretches(
        size,
        (from, to) -> {
          for (int place = from; place < to; ) {
            int lane = (firstSlot + place) % Tile.LANES;
            int count = Math.min(to - place, Tile.LANES - lane);
            overlap.copy(tiles[(firstSlot + place) / Tile.LANES], lane, place, count);
            place += count;
          }
        });
  }
}
