package dev.kinetic.core.pairing;

import dev.kinetic.core.step.CellList;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** The threads of a simulation in one process. The caller's own is the first. */
record ThreadTeam(int count, ExecutorService pool) {
  private static final int STRETCH = 1 << 13;

  /** To fall asleep and be woken takes about as long as a short phase. */
  private static final long SPIN_NANOS = 50_000;

  @FunctionalInterface
  interface Task {
    void run(int thread, int index);
  }

  ThreadTeam(int count) {
    this(count, Executors.newFixedThreadPool(count, ThreadTeam::daemon));
  }

  /** Runs the tasks in order until one fails, and throws the failure of the earliest. */
  void forEach(int tasks, Task task) {
    forEach(count, tasks, task);
  }

  /** The same on only some of the threads. It waits for the tasks, and not for a late thread. */
  void forEach(int most, int tasks, Task task) {
    Job job = new Job(tasks, task);
    for (int thread = 1; thread < Math.min(most, tasks); thread++) {
      int own = thread;
      pool.execute(() -> job.work(own));
    }
    job.work(0);
    long start = System.nanoTime();
    while (!job.done.isDone() && System.nanoTime() - start < SPIN_NANOS) {
      Thread.onSpinWait();
    }
    job.done.join();
    for (Throwable first : job.failures.values()) {
      throw first instanceof RuntimeException fault ? fault : new CompletionException(first);
    }
  }

  /** Runs a loop from 0 to n. */
  void forStretches(int n, CellList.Stretch body) {
    forEach(
        (n - 1) / STRETCH + 1,
        (thread, at) -> body.run(at * STRETCH, (int) Math.min(n, (at + 1L) * STRETCH)));
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "kinetic-simulation");
    thread.setDaemon(true);
    return thread;
  }

  private static final class Job {
    final CompletableFuture<Boolean> done = new CompletableFuture<>();
    final SortedMap<Integer, Throwable> failures = new ConcurrentSkipListMap<>();

    private final int tasks;
    private final Task task;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger ended = new AtomicInteger();

    Job(int tasks, Task task) {
      this.tasks = tasks;
      this.task = task;
    }

    void work(int thread) {
      int taken = 0;
      for (int index = next.getAndIncrement(); index < tasks; index = next.getAndIncrement()) {
        taken++;
        try {
          if (failures.isEmpty() || failures.firstKey() > index) {
            task.run(thread, index);
          }
        } catch (RuntimeException | Error failure) {
          failures.put(index, failure);
        }
      }
      if (ended.addAndGet(taken) == tasks) {
        done.complete(true);
      }
    }
  }
}
