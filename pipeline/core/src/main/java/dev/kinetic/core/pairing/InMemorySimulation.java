package dev.kinetic.core.pairing;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.population.Population;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A simulation of a population that fits one JVM, on several threads. Each agent keeps its row of
 * one array, so a round moves no data between threads. The count of threads changes no result.
 *
 * <p>It runs forwards only, and belongs to one thread. After it has thrown for a fault in the
 * model, the controller or the state, it can only be closed.
 */
@Stable
public final class InMemorySimulation implements AutoCloseable {
  /** The most numbers that one Java array holds. */
  public static final long MAX_NUMBERS = Integer.MAX_VALUE - 8;

  private static final int NUMBERS_PER_READ = 1 << 21;

  private final SimulationPlan plan;
  private final Shape shape;
  private final double[] rows;
  private final List<BlockWorker> workers;
  private final ExecutorService threads;

  private boolean hasStarted;
  private int step;
  private Stay stay;

  /**
   * Draws or reads the population, which is the state at the first step that will be run.
   *
   * @param threadCount the most threads to work on, at least 1
   * @throws InputException if the population does not match the plan, has more than {@link
   *     #MAX_NUMBERS} numbers, or has an agent beyond a wall
   */
  public InMemorySimulation(SimulationPlan plan, Population population, int threadCount) {
    this.plan = plan;
    shape = plan.model().shape();
    if (!population.shape().equals(shape) || population.size() != plan.rounds().agents()) {
      throw new InputException("the population's shape or size is not that of the plan");
    }
    if ((long) population.size() * shape.rowWidth() > MAX_NUMBERS) {
      throw new InputException("one JVM holds a population of at most 16 GiB");
    }
    stay = Stay.first(plan.rounds(), 0);
    rows = new double[population.size() * shape.rowWidth()];
    workers =
        IntStream.range(0, Math.min(threadCount, plan.rounds().blocks()))
            .mapToObj(unused -> new BlockWorker(plan, rows))
            .toList();
    threads = Executors.newFixedThreadPool(workers.size(), InMemorySimulation::daemon);
    onEachThread(thread -> load(plan.problem().domain().admit(population), thread));
  }

  /**
   * Runs to the end, and gives the population at every step that was not yet run. For a fresh
   * simulation these are all steps from 0 to the last.
   *
   * @throws DivergenceException if a state overflows
   * @throws IllegalStateException if the simulation has already ended
   */
  public List<Observation> run() {
    if (step > plan.time().steps()) {
      throw new IllegalStateException("the simulation has ended; make another to run it again");
    }
    return runUntil(plan.time().steps() + 1);
  }

  /**
   * Runs from {@link #step()} to just before {@code end}, or to the simulation's end if that comes
   * first, and gives the population at the start of each of those steps. Where a simulation stops
   * on its way changes no result.
   *
   * @throws DivergenceException if a state overflows
   */
  public List<Observation> runUntil(int end) {
    List<Observation> all = new ArrayList<>();
    for (Leg part : new Leg(step, Math.min(end, plan.time().steps() + 1)).byRound(plan.rounds())) {
      all.addAll(runWithinRound(part));
    }
    return all;
  }

  /**
   * Runs the next leg, which may span rounds. The first leg may start at any step.
   *
   * @throws IllegalArgumentException if a later leg does not start where the last one ended
   * @deprecated Call {@link #runUntil}.
   */
  @Deprecated(since = "1.1.0")
  public List<Observation> run(Leg leg) {
    if (!hasStarted) {
      resumeAt(leg.from(), Stay.first(plan.rounds(), leg.from()));
    }
    if (leg.from() != step) {
      throw new IllegalArgumentException(leg + " does not start at the present step, " + step);
    }
    return runUntil(leg.to());
  }

  /** The next step to run, of which {@link #read} gives the start. At the end it is steps + 1. */
  public int step() {
    return step;
  }

  /** The stay that the next step belongs to. */
  @Internal
  public Stay stay() {
    return stay;
  }

  /** Declares the population to be a checkpoint's. */
  @Internal
  public void resumeAt(int step, Stay stay) {
    hasStarted = true;
    this.step = step;
    this.stay = stay;
  }

  /**
   * Copies the present states of {@code count} agents from {@code first} on, row by row. A row is
   * the state and then the traits.
   */
  public void read(int first, int count, double[] into) {
    System.arraycopy(rows, first * shape.rowWidth(), into, 0, count * shape.rowWidth());
  }

  /** Ends the threads. The agents can still be read. */
  @Override
  public void close() {
    threads.shutdownNow();
  }

  private List<Observation> runWithinRound(Leg leg) {
    SlotPermutation deal = plan.deal(stay.firstRound());
    Homes homes = new Homes(plan, stay, step);
    BlockWorker.Seating seating =
        (block, firstSlot) -> {
          homes.find(firstSlot, block.size, block.agentOfSlot);
          deal.replaceByAgents(block.agentOfSlot, block.size);
          System.arraycopy(block.agentOfSlot, 0, block.rowOfSlot, 0, block.size);
        };
    // The last block is the slowest, so it goes first.
    AtomicInteger remaining = new AtomicInteger(plan.rounds().blocks());
    List<Tally> tallies =
        onEachThread(thread -> workers.get(thread).run(leg, seating, remaining::decrementAndGet));
    TallyTree seen = new TallyTree(plan, leg);
    seen.addIslands(plan, leg, tallies);
    resumeAt(leg.to(), stay.cutShort(plan, seen).after(plan, seen));
    return seen.observations(plan);
  }

  private int load(Population population, int thread) {
    int end = (int) ((long) population.size() * (thread + 1) / workers.size());
    int first = (int) ((long) population.size() * thread / workers.size());
    int most = Math.min(end - first, NUMBERS_PER_READ / shape.rowWidth());
    double[] buffer = new double[most * shape.rowWidth()];
    for (; first < end; first += most) {
      int count = Math.min(most, end - first);
      population.read(first, count, buffer);
      System.arraycopy(buffer, 0, rows, first * shape.rowWidth(), count * shape.rowWidth());
    }
    return end;
  }

  private <T> List<T> onEachThread(IntFunction<T> work) {
    List<CompletableFuture<T>> results =
        IntStream.range(0, workers.size())
            .mapToObj(thread -> CompletableFuture.supplyAsync(() -> work.apply(thread), threads))
            .toList();
    try {
      return results.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException wrapped) {
      close();
      throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
    }
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "kinetic-simulation");
    thread.setDaemon(true);
    return thread;
  }
}
