package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Keys;

/**
 * Seats one round of a stay. An agent's <em>home</em> is its slot in the stay's first round, and
 * each later round deals the homes of an island into that island's slots.
 */
final class Homes {
  private final Islands islands;
  private final boolean isFirstRound;
  private final long key;

  Homes(SimulationPlan plan, Stay stay, int step) {
    int round = step / plan.rounds().stepsPerRound();
    islands = plan.rounds().islands();
    isFirstRound = round == stay.firstRound();
    key = Keys.child(Keys.stream(plan.seed(), "islands"), round);
  }

  /** Writes the home of the agent in each of the slots of one block. */
  void find(int firstSlot, int count, int[] homes) {
    int island = islands.ofSlot(firstSlot);
    int shore = islands.firstSlot(island);
    for (int slot = 0; slot < count; slot++) {
      homes[slot] = firstSlot - shore + slot;
    }
    if (!isFirstRound) {
      new SlotPermutation(islands.size(island), Keys.child(key, island))
          .replaceByAgents(homes, count);
    }
    for (int slot = 0; slot < count; slot++) {
      homes[slot] += shore;
    }
  }
}
