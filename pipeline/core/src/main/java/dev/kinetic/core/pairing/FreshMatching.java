package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Keys;

/**
 * The matching of an island of any size. At each step its full tiles are paired at random. A short
 * tile, if there is one, is pooled with one or two full ones, and the pool is paired agent by
 * agent.
 */
final class FreshMatching implements Matching {
  private final Tile spare = new Tile(1, 0);
  private final Tile a;
  private final Tile b;
  private final Tile[] pool = new Tile[3];
  private final int[] pooled = new int[pool.length * Tile.LANES];

  FreshMatching(int width) {
    a = new Tile(width, 0);
    b = new Tile(width, 0);
  }

  @Override
  public void run(Tile[] island, Leg leg, long key, Visitor visitor) {
    int full = island.length - (island[island.length - 1].size < Tile.LANES ? 1 : 0);
    int paired = Math.max(0, 2 * full - island.length) / 2 * 2;
    int[] order = new int[full];
    for (int step = leg.from(); step < leg.to(); step++) {
      long stepKey = Keys.child(key, step);
      Matching.randomOrder(order, full, Keys.child(stepKey, -1));
      int agents = 0;
      for (int place = 0; place < island.length; place++) {
        Tile tile = island[place < full ? order[place] : place];
        boolean isSecond = place < paired && place % 2 == 1;
        tile.rotateTo(isSecond ? (int) Keys.child(stepKey, place) : 0, spare);
        if (isSecond) {
          visitor.meet(island[order[place - 1]], tile, step);
        } else if (place >= paired) {
          pool[place - paired] = tile;
          agents += tile.size;
        }
      }
      orderPool(agents, paired > 0 ? agents % Tile.LANES : 0, Keys.child(stepKey, -2));
      matchPool(agents, step, visitor);
    }
  }

  /**
   * The first half of the order meets the second. The short tile is in every pool, and its mean
   * would lag if its agents kept meeting each other, so they all go first.
   */
  private void orderPool(int agents, int first, long key) {
    Matching.randomOrder(pooled, agents - first, key);
    System.arraycopy(pooled, 0, pooled, first, agents - first);
    for (int place = 0; place < first; place++) {
      pooled[place] = agents - first + place;
    }
  }

  private void matchPool(int agents, int step, Visitor visitor) {
    if (agents % 2 == 1) {
      gather(a, agents - 1, 1);
      gather(b, 0, 1);
      visitor.passBy(a, b, step);
      scatter(a, agents - 1);
    }
    int pairs = agents / 2;
    for (int first = 0; first < pairs; first += Tile.LANES) {
      gather(a, first, Math.min(Tile.LANES, pairs - first));
      gather(b, pairs + first, a.size);
      visitor.meet(a, b, step);
      scatter(a, first);
      scatter(b, pairs + first);
    }
  }

  private void gather(Tile into, int first, int count) {
    into.size = count;
    into.tracked = null;
    for (int lane = 0; lane < count; lane++) {
      Tile home = pool[pooled[first + lane] >> Tile.LANE_BITS];
      int homeLane = pooled[first + lane] & (Tile.LANES - 1);
      into.agents[lane] = home.agents[homeLane];
      for (int column = 0; column < home.columns.length; column++) {
        into.columns[column][lane] = home.columns[column][homeLane];
      }
    }
  }

  private void scatter(Tile from, int first) {
    for (int lane = 0; lane < from.size; lane++) {
      Tile home = pool[pooled[first + lane] >> Tile.LANE_BITS];
      int homeLane = pooled[first + lane] & (Tile.LANES - 1);
      for (int column = 0; column < home.columns.length; column++) {
        home.columns[column][homeLane] = from.columns[column][lane];
      }
    }
  }
}
