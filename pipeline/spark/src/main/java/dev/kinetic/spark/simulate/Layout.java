package dev.kinetic.spark.simulate;

import dev.kinetic.core.pairing.Islands;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.SlotPermutation;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Where each agent belongs: its slot, and the partition that holds that slot. A partition holds
 * whole <em>units</em> of 2^unitBits slots, and the last unit ends with the last slot.
 *
 * @param order gives the slots, or is null where each agent's slot is its own index
 */
record Layout(int agents, int unitBits, int units, int partitions, @Nullable SlotPermutation order)
    implements Serializable {

  /** For the stay that starts with a round. The units are islands. */
  static Layout ofStay(SimulationPlan plan, int firstRound, int partitions) {
    Islands islands = plan.rounds().islands();
    return new Layout(
        islands.agents(), islands.bits(), islands.count(), partitions, plan.deal(firstRound));
  }

  /** For writing a table, a partition a file. */
  static Layout ofFiles(AgentTable table) {
    return new Layout(table.agents(), table.fileBits(), table.files(), table.files(), null);
  }

  /** The same partitions, with each agent in the slot of its own index. */
  Layout undealt() {
    return new Layout(agents, unitBits, units, partitions, null);
  }

  int slotOf(int agent) {
    return order == null ? agent : order.slotOf(agent);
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
