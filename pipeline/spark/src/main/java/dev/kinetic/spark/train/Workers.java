package dev.kinetic.spark.train;

import dev.kinetic.core.policy.Descent;
import dev.kinetic.core.policy.Threads;
import dev.kinetic.spark.cluster.TaskJvm;
import dev.kinetic.spark.stage.StageContext;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Where a policy's work runs: as Spark tasks, or on this JVM's threads for a single worker in local
 * mode, which spares it the seconds that a session takes to start. The results are the same.
 */
final class Workers implements AutoCloseable {
  private final StageContext context;
  private final boolean inThisJvm;
  private final Threads threads;
  private final Descent descent;
  private @Nullable Broadcast<Descent> shared;

  /** One piece of work. */
  @FunctionalInterface
  interface Work<T> extends Serializable {
    T run(Descent descent, int piece, Threads threads);
  }

  Workers(StageContext context, Descent descent, TaskJvm jvm, int count) {
    this.context = context;
    this.descent = descent;
    inThisJvm = jvm.isLocal() && count == 1;
    threads = jvm.cores() > 1 ? Threads.MANY : Threads.ONE;
  }

  /** Runs pieces 0 to count − 1, and gives their results in order. */
  <T> List<T> run(int count, Work<T> work) {
    if (inThisJvm) {
      return threads.map(count, piece -> work.run(descent, piece, threads));
    }
    if (shared == null) {
      shared = context.javaSpark().broadcast(descent);
    }
    Broadcast<Descent> sent = shared;
    return context
        .javaSpark()
        .parallelize(IntStream.range(0, count).boxed().toList(), count)
        .map(piece -> work.run(sent.value(), piece, Threads.ONE))
        .collect();
  }

  @Override
  public void close() {
    if (shared != null && !context.spark().sparkContext().isStopped()) {
      shared.unpersist(false);
    }
  }
}
