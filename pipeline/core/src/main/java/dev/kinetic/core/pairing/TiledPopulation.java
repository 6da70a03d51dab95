package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Domain;

/** A whole population in tiles, which lie in the order of a {@link Deal}. */
final class TiledPopulation {
  private static final int NUMBERS_PER_READ = 1 << 21;

  final Tile[] tiles;
  private final int agents;
  private final int width;
  private final ThreadTeam threads;
  private Deal deal;

  /** To deal single agents: where each slot's agent lay, and a copy of a column for each thread. */
  private int[] sources = {};

  private double[][] copies = {};

  TiledPopulation(Population given, Domain domain, Deal deal, ThreadTeam threads) {
    Population population = domain.admit(given);
    this.deal = deal;
    this.threads = threads;
    agents = population.size();
    width = population.shape().rowWidth();
    tiles = new Tile[Tile.count(agents)];
    // Drawing tile by tile is faster, but would not name the first agent beyond a wall.
    if (given instanceof DrawnPopulation && !domain.has(Domain.Boundary.REFLECTING)) {
      threads.forEach(tiles.length, (thread, at) -> tiles[at] = deal.draw(at, population));
      return;
    }
    threads.forEach(
        tiles.length,
        (thread, at) ->
            tiles[at] = new Tile(width, Math.min(Tile.LANES, agents - at * Tile.LANES)));
    int most = Math.min(NUMBERS_PER_READ / width, (agents - 1) / threads.count() + 1);
    double[][] buffers = new double[threads.count()][most * width];
    threads.forEach(
        (agents - 1) / most + 1,
        (thread, part) -> load(population, part * most, most, buffers[thread]));
  }

  void read(int first, int count, double[] into) {
    for (int row = 0; row < count; row++) {
      int slot = deal.slotOf(first + row);
      tiles[slot / Tile.LANES].get(slot, into, row * width);
    }
  }

  /** Moves only pointers, if the next deal has the same tiles. */
  void shuffle(Deal next) {
    if (next.hasTilesOf(deal)) {
      for (Tile tile : tiles.clone()) {
        tiles[next.placeOf(tile)] = tile;
      }
    } else {
      dealAgents(next);
    }
    deal = next;
  }

  private void load(Population population, int first, int most, double[] rows) {
    int count = Math.min(most, agents - first);
    population.read(first, count, rows);
    for (int row = 0; row < count; row++) {
      int slot = deal.slotOf(first + row);
      tiles[slot / Tile.LANES].put(slot, first + row, rows, row * width);
    }
  }

  /** Column by column, since one column may fit the cache where all do not. */
  private void dealAgents(Deal next) {
    if (sources.length == 0) {
      sources = new int[agents];
      copies = new double[Math.min(width, threads.count())][agents];
    }
    threads.forEach(
        tiles.length,
        (thread, place) -> {
          Tile tile = tiles[place];
          for (int lane = 0; lane < tile.size; lane++) {
            sources[next.slotOf(tile.agents[lane])] = place * Tile.LANES + lane;
          }
          next.name(tile, place);
        });
    threads.forEach(
        copies.length,
        (thread, part) -> {
          for (int column = part; column < width; column += copies.length) {
            permute(column, copies[part]);
          }
        });
  }

  private void permute(int column, double[] copy) {
    for (int place = 0; place < tiles.length; place++) {
      System.arraycopy(
          tiles[place].columns[column], 0, copy, place * Tile.LANES, tiles[place].size);
    }
    for (int place = 0; place < tiles.length; place++) {
      Tile tile = tiles[place];
      Columns.gather(tile.columns[column], 0, copy, sources, place * Tile.LANES, tile.size);
    }
  }
}
