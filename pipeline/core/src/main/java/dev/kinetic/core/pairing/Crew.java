package dev.kinetic.core.pairing;

import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.Shape;
import java.util.ArrayList;
import java.util.List;

/**
 * The threads of one process, which take some islands through their legs. Each takes islands of its
 * own, unless there are few that move in {@link Lockstep}, and then all share each. Internal to
 * Kinetic.
 */
public final class Crew implements AutoCloseable {
  /** With fewer islands a thread, some threads would wait for long. */
  private static final int ISLANDS_PER_THREAD = 4;

  /** Those of an {@link Island} and of its cell list. */
  private static final int INDICES_PER_AGENT = 11;

  final ThreadTeam threads;

  private final SimulationPlan plan;
  private final int firstIsland;
  private final int endIsland;
  private final List<Worker> workers = new ArrayList<>();

  /** Takes one island at a time through a leg, in place. */
  interface Worker {
    /**
     * Runs an island through the tally's leg, and adds it to the tally.
     *
     * @param tiles in the order of their slots, from {@code firstSlot} on
     */
    void run(int island, Tile[] tiles, int firstSlot, Tally tally);
  }

  /** A crew of at most so many threads, for the islands from the first to before the end. */
  public Crew(SimulationPlan plan, int threadCount, int firstIsland, int endIsland) {
    this.plan = plan;
    this.firstIsland = firstIsland;
    this.endIsland = endIsland;
    int islands = endIsland - firstIsland;
    boolean inLockstep = plan.rounds().inLockstep() && !TileMeans.serves(plan);
    boolean shares = inLockstep && islands < ISLANDS_PER_THREAD * threadCount;
    threads = new ThreadTeam(shares ? threadCount : Math.min(threadCount, islands));
    for (int worker = 0; worker < (shares ? 1 : threads.count()); worker++) {
      workers.add(
          inLockstep
              ? new Lockstep(plan, shares ? threads : new ThreadTeam(1))
              : new IslandWorker(plan));
    }
  }

  /** The most memory that the threads of a process take beside the tiles. */
  public static long bytes(Shape shape, PopulationTerms terms, Rounds rounds, int threadCount) {
    if (!rounds.inLockstep()) {
      return 0;
    }
    long atOnce = Math.min(rounds.agents(), (threadCount + 1L) * rounds.islandSize());
    // Two copies of the rows, the terms and a dense model's controls.
    long numbers = 2L * shape.rowWidth() + terms.size() + 2L * shape.dimension();
    return atOnce * (numbers * Double.BYTES + INDICES_PER_AGENT * Integer.BYTES);
  }

  /**
   * Runs a leg of all its islands.
   *
   * @param tiles in the order of their slots, from that of the first island on
   * @param afterIsland may throw, to stop the work
   */
  public Tally run(Tile[] tiles, Leg leg, Runnable afterIsland) {
    int firstSlot = plan.rounds().firstSlot(firstIsland);
    List<Tally> tallies = workers.stream().map(unused -> new Tally(plan, leg)).toList();
    // The last island is the largest, so it goes first.
    threads.forEach(
        workers.size(),
        endIsland - firstIsland,
        (thread, task) -> {
          workers.get(thread).run(endIsland - 1 - task, tiles, firstSlot, tallies.get(thread));
          afterIsland.run();
        });
    return tallies.stream().reduce(Tally::add).orElseThrow();
  }

  @Override
  public void close() {
    threads.pool().shutdownNow();
  }
}
