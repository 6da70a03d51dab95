package dev.kinetic.core.policy;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs a few independent pieces of work, and gives their results in order. */
public enum Threads {
  /** The caller's thread alone, as in a Spark task. */
  ONE,
  /** The caller's and those of the JVM's common pool. */
  MANY;

  public <T> List<T> map(int count, IntFunction<T> work) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the training was interrupted");
    }
    IntStream pieces = IntStream.range(0, count);
    return (this == MANY ? pieces.parallel() : pieces).mapToObj(work).toList();
  }
}
