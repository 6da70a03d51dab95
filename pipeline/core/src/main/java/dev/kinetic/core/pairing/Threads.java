package dev.kinetic.core.pairing;

import java.util.List;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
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

  /** Runs the tasks in order until one fails, and throws the failure of the earliest. */
  void forEach(int tasks, Task task) {
    AtomicInteger next = new AtomicInteger();
    SortedMap<Integer, Throwable> failures = new ConcurrentSkipListMap<>();
    IntConsumer work =
        thread -> {
          for (int index = next.getAndIncrement(); index < tasks; index = next.getAndIncrement()) {
            try {
              task.run(thread, index);
            } catch (RuntimeException | Error failure) {
              failures.put(index, failure);
              next.set(tasks);
            }
          }
        };
    List<CompletableFuture<Void>> others =
        IntStream.range(1, count)
            .mapToObj(thread -> CompletableFuture.runAsync(() -> work.accept(thread), pool))
            .toList();
    work.accept(0);
    others.forEach(CompletableFuture::join);
    for (Throwable first : failures.values()) {
      throw first instanceof RuntimeException fault ? fault : new CompletionException(first);
    }
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "kinetic-simulation");
    thread.setDaemon(true);
    return thread;
  }
}
