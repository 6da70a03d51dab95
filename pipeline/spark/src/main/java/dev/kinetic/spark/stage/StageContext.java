package dev.kinetic.spark.stage;

import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.Storage;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** What a stage works with. Spark starts only when a stage asks for it. */
public final class StageContext {
  private final RunFolder folder;
  private final Supplier<SparkSession> sessions;
  private final Progress progress;
  private @Nullable SparkSession spark;

  public StageContext(RunFolder folder, Supplier<SparkSession> sessions, Progress progress) {
    this.folder = folder;
    this.sessions = sessions;
    this.progress = progress;
  }

  /** The same Spark session and progress, for another run folder. */
  public StageContext in(RunFolder other) {
    return new StageContext(other, this::spark, progress);
  }

  /** The same for one stage, whose draft learns of the session if the stage asks for it. */
  StageContext writing(Draft draft) {
    Supplier<SparkSession> watched =
        () -> {
          draft.expectTasks(javaSpark());
          return spark();
        };
    return new StageContext(folder, watched, progress);
  }

  public synchronized SparkSession spark() {
    if (spark == null) {
      spark = sessions.get();
    }
    return spark;
  }

  public JavaSparkContext javaSpark() {
    return JavaSparkContext.fromSparkContext(spark().sparkContext());
  }

  public RunFolder folder() {
    return folder;
  }

  /** The run folder's file system, in a form that tasks can carry. */
  public Storage storage() {
    return folder.storage();
  }

  public Progress progress() {
    return progress;
  }
}
