package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Keys;

/** Pairs the agents of one island at each step of a round. For use by one thread. */
interface Matching {
  /** What happens to those who are paired. */
  interface Visitor {
    /** Each agent of a tile meets the one in the same lane of another. */
    void meet(Tile a, Tile b, int step);

    /** The odd agent out, who sees another but interacts with nobody. */
    void passBy(Tile odd, Tile seen, int step);
  }

  /**
   * Visits every agent once at each step of a leg within one round. The key alone decides who lies
   * in which lane at a step, so where a round is cut into legs changes no bit of any sum.
   */
  void run(Tile[] island, Leg leg, long key, Visitor visitor);

  /** Fills the first n places with a random order of 0 to n − 1, by Fisher and Yates. */
  static int[] randomOrder(int[] order, int n, long key) {
    for (int i = 0; i < n; i++) {
      int j = (int) (Keys.uniform(Keys.child(key, i)) * (i + 1));
      order[i] = order[j];
      order[j] = i;
    }
    return order;
  }
}
