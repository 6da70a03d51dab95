package dev.kinetic.spark.store;

import dev.kinetic.core.InputException;
import java.io.Serializable;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;

/** Makes sure that what tasks write into a draft is where the driver will publish it. */
final class TaskFiles {
  /** An executor is known some seconds before it takes tasks, and an excluded one takes none. */
  private static final int MOST_ROLL_CALLS = 25;

  private static final Duration BETWEEN_ROLL_CALLS = Duration.ofMillis(200);

  private final JavaSparkContext spark;
  private final RunFolder run;
  private final Path mark;
  private final Reports reports;

  /** Travels with the {@link Storage}, and brings back the files that a task wrote in a folder. */
  record Reports(String folder, CollectionAccumulator<String> names) implements Serializable {
    void add(Path file) {
      String path = file.toUri().getPath();
      if (path.startsWith(folder)) {
        names.add(path.substring(folder.length()));
      }
    }
  }

  private record Answer(String executor, String host, boolean seesMark) implements Serializable {}

  /**
   * Starts counting the files that tasks write under a folder.
   *
   * @param mark a file that the driver has just written
   */
  TaskFiles(JavaSparkContext spark, RunFolder run, Path folder, Path mark) {
    this.spark = spark;
    this.run = run;
    this.mark = mark;
    reports = new Reports(folder.toUri().getPath() + "/", spark.sc().collectionAccumulator());
    run.storage().reportTo(reports);
  }

  /** Refuses a local folder that some executor does not share with the driver. */
  void requireSharedFolder() {
    if (spark.isLocal() || !"file".equals(mark.toUri().getScheme())) {
      return;
    }
    Set<String> heard = new HashSet<>();
    for (int call = 0; call < MOST_ROLL_CALLS; call++) {
      for (Answer answer : rollCall()) {
        if (!answer.seesMark()) {
          throw notShared(run.toString(), "the executor on " + answer.host(), "the driver");
        }
        heard.add(answer.executor());
      }
      if (heard.size() >= executors()) {
        return;
      }
      LockSupport.parkNanos(BETWEEN_ROLL_CALLS.toNanos());
    }
  }

  /** Refuses a draft that lacks a file which a task reported. */
  void requireAllAmong(Set<String> found) {
    List<String> missing =
        reports.names().value().stream()
            .filter(name -> !found.contains(name))
            .distinct()
            .sorted()
            .toList();
    if (!missing.isEmpty()) {
      // An executor that came late may not share the folder.
      requireSharedFolder();
      throw new StorageException(
          "%d of the files that tasks wrote never reached %s, such as %s. Run again."
              .formatted(missing.size(), run, missing.get(0)));
    }
  }

  static InputException notShared(String folder, String one, String other) {
    return new InputException(
        ("%s is a local folder, and %s does not share it with %s. Give an --out that every node"
                + " mounts at that path, or one on HDFS or S3.")
            .formatted(folder, one, other));
  }

  /** Spark deals tasks to idle executors in turn, so each gets one. */
  private List<Answer> rollCall() {
    // The closure must not hold this object, whose Spark context cannot travel.
    Storage storage = run.storage();
    Path wanted = mark;
    int tasks = Math.max(1, executors());
    return spark
        .parallelize(Collections.nCopies(tasks, 0), tasks)
        .map(
            unused -> {
              SparkEnv executor = SparkEnv.get();
              String host = executor.blockManager().blockManagerId().host();
              return new Answer(executor.executorId(), host, storage.exists(wanted));
            })
        .collect();
  }

  /** Spark counts the driver too. */
  private int executors() {
    return spark.sc().getExecutorMemoryStatus().size() - 1;
  }
}
