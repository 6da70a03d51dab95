package dev.kinetic.core.pairing;

import java.util.concurrent.atomic.AtomicInteger;

/** Runs a range of blocks whose agents already lie in the order of slots. Internal to Kinetic. */
public final class SeatedBlocks {
  private SeatedBlocks() {}

  /** Takes the rows through a leg, in place. {@code agents} names the agent in each row. */
  public static Tally run(
      SimulationPlan plan, Leg leg, int firstBlock, int endBlock, int[] agents, double[] rows) {
    int firstSlot = plan.rounds().firstSlot(firstBlock);
    BlockWorker.Seating seating =
        (block, blockStart) -> {
          int firstRow = blockStart - firstSlot;
          System.arraycopy(agents, firstRow, block.agentOfSlot, 0, block.size);
          for (int slot = 0; slot < block.size; slot++) {
            block.rowOfSlot[slot] = firstRow + slot;
          }
        };
    AtomicInteger next = new AtomicInteger(firstBlock);
    return new BlockWorker(plan, rows)
        .run(leg, seating, () -> next.get() < endBlock ? next.getAndIncrement() : -1);
  }
}
