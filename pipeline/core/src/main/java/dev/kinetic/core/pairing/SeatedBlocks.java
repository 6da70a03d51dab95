package dev.kinetic.core.pairing;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Runs islands whose agents lie in the order of their homes, for use by one thread. Internal to
 * Kinetic.
 */
public final class SeatedBlocks {
  private final SimulationPlan plan;
  private final Stay stay;
  private final int firstHome;
  private final int[] agents;
  private final BlockWorker worker;

  /** The rows start at the home {@code firstHome}, and {@code agents} names the agent in each. */
  public SeatedBlocks(SimulationPlan plan, Stay stay, int firstHome, int[] agents, double[] rows) {
    this.plan = plan;
    this.stay = stay;
    this.firstHome = firstHome;
    this.agents = agents;
    worker = new BlockWorker(plan, rows);
  }

  /** Takes one island through all rounds of the tally's leg, in place, while it is in cache. */
  public void run(int island, TallyTree tally) {
    Rounds rounds = plan.rounds();
    Islands islands = rounds.islands();
    int firstBlock = islands.firstSlot(island) >> rounds.blockBits();
    int endBlock = Math.max(1, islands.firstSlot(island + 1) >> rounds.blockBits());
    for (Leg part : tally.leg().byRound(rounds)) {
      Homes homes = new Homes(plan, stay, part.from());
      AtomicInteger next = new AtomicInteger(firstBlock);
      Tally seen =
          worker.run(
              part,
              (block, firstSlot) -> seat(block, firstSlot, homes),
              () -> next.get() < endBlock ? next.getAndIncrement() : -1);
      tally.addIslands(plan, part, List.of(seen));
    }
  }

  private void seat(Block block, int firstSlot, Homes homes) {
    homes.find(firstSlot, block.size, block.rowOfSlot);
    for (int slot = 0; slot < block.size; slot++) {
      block.rowOfSlot[slot] -= firstHome;
      block.agentOfSlot[slot] = agents[block.rowOfSlot[slot]];
    }
  }
}
