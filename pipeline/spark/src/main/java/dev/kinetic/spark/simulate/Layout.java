package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.Deal;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.SimulationPlan;
import java.io.Serializable;

/**
 * Where each agent belongs: its slot, and the partition that holds that slot. A partition holds
 * whole <em>units</em> of 2^unitBits slots, and the last unit ends with the last slot.
 */
record Layout(int agents, int unitBits, int units, int partitions, Deal deal)
    implements Serializable {

  /** For the shuffle interval that starts with a round. The units are islands. */
  static Layout ofIslands(SimulationPlan plan, int firstRound, int partitions) {
    Rounds rounds = plan.rounds();
    return new Layout(
        rounds.agents(),
        rounds.blockBits(),
        rounds.blocks(),
        partitions,
        new Deal(plan, firstRound));
  }

  /** For writing a table, a partition a file. */
  static Layout ofFiles(AgentTable table) {
    return new Layout(
        table.agents(), table.fileBits(), table.files(), table.files(), Deal.IN_ORDER);
  }

  /** The same partitions, with each agent in the slot of its own index. */
  Layout undealt() {
    return new Layout(agents, unitBits, units, partitions, Deal.IN_ORDER);
  }

  int firstUnit(int partition) {
    return (int) ((long) partition * units / partitions);
  }

  int firstSlot(int partition) {
    return partition == partitions ? agents : firstUnit(partition) << unitBits;
  }

  int partitionOf(int slot) {
    int unit = Math.min(slot >> unitBits, units - 1);
    return (int) (((unit + 1L) * partitions - 1) / units);
  }
}
