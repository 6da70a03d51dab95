package dev.kinetic.core.pairing;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** The threads of a simulation in memory. */
record Threads(int count, ExecutorService pool) {
  @FunctionalInterface
  interface Task {
    void run(int thread, int index);
  }

  Threads(int count) {
    this(count, Executors.newFixedThreadPool(count, Threads::daemon));
  }

  /** Runs the tasks from the last to the first, since the last island is the largest. */
  void forEach(int tasks, Task task) {
    AtomicInteger remaining = new AtomicInteger(tasks);
    List<CompletableFuture<Void>> others =
        IntStream.range(1, count)
            .mapToObj(id -> CompletableFuture.runAsync(() -> work(id, remaining, task), pool))
            .toList();
    try {
      work(0, remaining, task);
      others.forEach(CompletableFuture::join);
    } catch (CompletionException wrapped) {
      throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
    } finally {
      remaining.set(0);
    }
  }

  private static void work(int thread, AtomicInteger remaining, Task task) {
    for (int index = remaining.decrementAndGet(); index >= 0; index = remaining.decrementAndGet()) {
      task.run(thread, index);
    }
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "kinetic-simulation");
    thread.setDaemon(true);
    return thread;
  }
}
