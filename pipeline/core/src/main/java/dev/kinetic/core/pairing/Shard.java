package dev.kinetic.core.pairing;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The agents whose slots, in one round, lie in a range of blocks: the share of one partition. They
 * arrive in any order. Internal to Kinetic.
 */
public final class Shard {
  private final SimulationPlan plan;
  private final Leg leg;
  private final int firstBlock;
  private final int endBlock;
  private final int firstSlot;
  private final int width;
  private final double[] rows;
  private final int[] agents;
  private final int[] rowOfSlot;
  private int filled;

  public Shard(SimulationPlan plan, Leg leg, int firstBlock, int endBlock) {
    this.plan = plan;
    this.leg = leg;
    this.firstBlock = firstBlock;
    this.endBlock = endBlock;
    firstSlot = plan.rounds().firstSlot(firstBlock);
    width = plan.model().shape().width();
    agents = new int[plan.rounds().firstSlot(endBlock) - firstSlot];
    rows = new double[Math.multiplyExact(agents.length, width)];
    rowOfSlot = new int[agents.length];
    Arrays.fill(rowOfSlot, -1);
  }

  /** Takes in agents and their rows. */
  public void add(int[] arrivals, double[] arrivalRows) {
    SlotPermutation slots = plan.slots(leg);
    System.arraycopy(arrivals, 0, agents, filled, arrivals.length);
    System.arraycopy(arrivalRows, 0, rows, filled * width, arrivals.length * width);
    for (int agent : arrivals) {
      rowOfSlot[slots.slotOf(agent) - firstSlot] = filled++;
    }
  }

  /** Takes the agents through the leg. */
  public Tally run() {
    AtomicInteger next = new AtomicInteger(firstBlock);
    return new BlockWorker(plan, rows)
        .run(leg, this::seat, () -> next.get() < endBlock ? next.getAndIncrement() : -1);
  }

  /** The agent in each row. */
  public int[] agents() {
    return agents;
  }

  public double[] rows() {
    return rows;
  }

  private void seat(Block block, int blockStart) {
    for (int slot = 0; slot < block.size; slot++) {
      int row = rowOfSlot[blockStart - firstSlot + slot];
      if (row < 0) {
        throw new IllegalStateException("no agent arrived for slot " + (blockStart + slot));
      }
      block.rowOfSlot[slot] = row;
      block.agentOfSlot[slot] = agents[row];
    }
  }
}
