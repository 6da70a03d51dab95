package dev.kinetic.core.pairing;

import dev.kinetic.core.InputException;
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
 */
public final class InMemorySimulation implements AutoCloseable {
  /** The most numbers that one Java array holds. */
  public static final long MAX_NUMBERS = Integer.MAX_VALUE - 8;

  private static final int NUMBERS_PER_READ = 1 << 21;

  private final SimulationPlan plan;
  private final Shape shape;
  private final double[] rows;
  private final List<BlockWorker> workers;
  private final ExecutorService threads;

  /** Draws or reads the population, which is the state at the first step that will be run. */
  public InMemorySimulation(SimulationPlan plan, Population population, int threadCount) {
    this.plan = plan;
    shape = plan.model().shape();
    if (!population.shape().equals(shape) || population.size() != plan.rounds().agents()) {
      throw new InputException("the population's shape or size is not that of the plan");
    }
    if ((long) population.size() * shape.rowWidth() > MAX_NUMBERS) {
      throw new InputException("one JVM holds a population of at most 16 GiB");
    }
    rows = new double[population.size() * shape.rowWidth()];
    workers =
        IntStream.range(0, Math.min(threadCount, plan.rounds().blocks()))
            .mapToObj(unused -> new BlockWorker(plan, rows))
            .toList();
    threads = Executors.newFixedThreadPool(workers.size(), InMemorySimulation::daemon);
    onEachThread(thread -> load(plan.problem().domain().admit(population), thread));
  }

  /** Runs the whole simulation, and gives the population at every step from 0 to the last. */
  public List<Observation> run() {
    List<Observation> all = new ArrayList<>();
    while (all.size() <= plan.time().steps()) {
      all.addAll(run(plan.leg(all.size(), Integer.MAX_VALUE)));
    }
    return all;
  }

  /** Runs the next leg. */
  public List<Observation> run(Leg leg) {
    SlotPermutation slots = plan.slots(leg);
    BlockWorker.Seating seating =
        (block, firstSlot) -> {
          for (int slot = 0; slot < block.size; slot++) {
            block.agentOfSlot[slot] = slots.agentAt(firstSlot + slot);
          }
          System.arraycopy(block.agentOfSlot, 0, block.rowOfSlot, 0, block.size);
        };
    // The last block is the slowest, so it goes first.
    AtomicInteger remaining = new AtomicInteger(plan.rounds().blocks());
    List<Tally> tallies =
        onEachThread(thread -> workers.get(thread).run(leg, seating, remaining::decrementAndGet));
    return Tally.observations(plan, leg, tallies);
  }

  /** Copies the present states of {@code count} agents from {@code first} on, row by row. */
  public void read(int first, int count, double[] into) {
    System.arraycopy(rows, first * shape.rowWidth(), into, 0, count * shape.rowWidth());
  }

  @Override
  public void close() {
    threads.shutdownNow();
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
