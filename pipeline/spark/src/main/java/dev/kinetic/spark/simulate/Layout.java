package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.Deal;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.Tile;
import java.io.Serializable;

/**
 * Where each agent belongs: its slot, and the partition that holds that slot. A partition holds
 * whole <em>units</em> of slots, and the last unit ends with the last slot.
 */
record Layout(int agents, int unitSlots, int units, int partitions, Deal deal)
    implements Serializable {

  /** For the shuffle interval that starts with a round. */
  static Layout ofIslands(SimulationPlan plan, int firstRound, int partitions) {
    Rounds rounds = plan.rounds();
    return new Layout(
        rounds.agents(), unitSlots(rounds), units(rounds), partitions, new Deal(plan, firstRound));
  }

  /** The fewest whole islands that are also whole tiles, or all agents. */
  static int unitSlots(Rounds rounds) {
    int size = rounds.islandSize();
    long islands = Tile.LANES / Math.min(Tile.LANES, Integer.lowestOneBit(size));
    return (int) Math.min(rounds.agents(), islands * size);
  }

  static int units(Rounds rounds) {
    return rounds.agents() / unitSlots(rounds);
  }

  /** For writing a table, a partition a file. */
  static Layout ofFiles(AgentTable table) {
    return new Layout(
        table.agents(), 1 << table.fileBits(), table.files(), table.files(), Deal.IN_ORDER);
  }

  /** The same partitions, with each agent in the slot of its own index. */
  Layout undealt() {
    return new Layout(agents, unitSlots, units, partitions, Deal.IN_ORDER);
  }

  private int firstUnit(int partition) {
    return (int) ((long) partition * units / partitions);
  }

  int firstSlot(int partition) {
    return partition == partitions ? agents : firstUnit(partition) * unitSlots;
  }

  int partitionOf(int slot) {
    int unit = Math.min(slot / unitSlots, units - 1);
    return (int) (((unit + 1L) * partitions - 1) / units);
  }
}
