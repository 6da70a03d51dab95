package dev.kinetic.core.pairing;

import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.step.CellList;
import java.util.Arrays;

/**
 * The agents of one island in whole columns, for as long as they move in {@link Lockstep}. An
 * agent's <em>place</em> is its index in them. Threads may work on different places at once.
 */
final class Island {
  /** The state, the traits and the population terms. A mean's column may be empty. */
  final double[][] columns;

  /** By column, the value of a mean. */
  final double[] means;

  /** Where moved agents go, while others may still look at the old state. */
  final double[][] spare;

  final CellList cells;
  int size;
  int[] ids = {};

  /** The largest range of any term, or 0 if none has one. */
  final double range;

  private final Shape shape;
  private final boolean[] isMean;
  private final boolean needsSpare;
  private int[] spareInts = {};

  /** By place: the slot, counted from the island's first. Kept only where agents are sorted. */
  private int[] homes = {};

  Island(SimulationPlan plan) {
    PopulationTerms terms = plan.terms();
    shape = plan.model().shape();
    columns = new double[shape.rowWidth() + terms.size()][0];
    means = new double[columns.length];
    isMean = new boolean[columns.length];
    spare = new double[shape.rowWidth()][0];
    cells = new CellList(plan.problem().domain(), shape.dimension());
    double largest = 0;
    for (PopulationTerms.Pass pass : terms.passes()) {
      int first = shape.rowWidth() + pass.first();
      Arrays.fill(isMean, first, first + pass.size(), pass.isMean());
      largest = isRanged(pass) ? Math.max(largest, pass.range()) : largest;
    }
    range = largest;
    needsSpare = range > 0 || plan.rounds().islands().allPartners();
  }

  static boolean isRanged(PopulationTerms.Pass pass) {
    return !pass.isMean() && Double.isFinite(pass.range());
  }

  /** Copies in the agents of some slots, which count from the first tile's first. */
  void load(Tile[] tiles, int firstSlot, int count, Threads threads) {
    size = count;
    if (ids.length < count) {
      ids = new int[count];
      homes = new int[range > 0 ? count : 0];
      spareInts = new int[homes.length];
      Arrays.setAll(columns, column -> new double[isMean[column] && range == 0 ? 0 : count]);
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
  void store(Tile[] tiles, int firstSlot, Threads threads) {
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
  void sort(Threads threads) {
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

  void setMean(int column, double value) {
    means[column] = value;
    Arrays.fill(columns[column], value);
  }

  /** Fills a tile, which has a column for each of the island's. */
  void read(Lanes lanes, Tile tile) {
    tile.size = lanes.size;
    tile.tracked = null;
    lanes.read(ids, tile.agents);
    for (int column = 0; column < columns.length; column++) {
      read(lanes, column, tile.columns[column]);
    }
  }

  /** A column for a mean is filled whole, and only if its value has changed. */
  void read(Lanes lanes, int column, double[] byLane) {
    if (!isMean[column]) {
      lanes.read(columns[column], byLane);
    } else if (Double.compare(byLane[0], means[column]) != 0) {
      Arrays.fill(byLane, means[column]);
    }
  }

  /** Writes a tile's states to {@link #columns} or to {@link #spare}. */
  void write(Tile tile, Lanes lanes, double[][] into) {
    for (int column = 0; column < shape.width(); column++) {
      lanes.write(tile.columns[column], into[column]);
    }
  }

  private int[] inOrder(int[] values, int[] order, Threads threads) {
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

  private void forEachTile(Tile[] tiles, int firstSlot, Threads threads, Overlap overlap) {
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
