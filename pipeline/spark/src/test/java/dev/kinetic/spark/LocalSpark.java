package dev.kinetic.spark;

import dev.kinetic.spark.stage.Progress;
import dev.kinetic.spark.stage.SparkSessions;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.stage.StageRunner;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** The one Spark session that all tests share: two cores, and two attempts at a task. */
public final class LocalSpark {
  private LocalSpark() {}

  /** A test that needs another master may stop this session; the next call starts a new one. */
  public static SparkSession session() {
    return SparkSessions.start(
        "test", Map.of("spark.master", "local[2,2]", "spark.sql.shuffle.partitions", "2"));
  }

  public static RunFolder folder(Path directory) {
    return RunFolder.open(directory.toString(), new Configuration());
  }

  public static StageContext context(Path directory) {
    return new StageContext(folder(directory), LocalSpark::session, Progress.silent());
  }

  public static Manifest run(Path directory, Stage stage) {
    return new StageRunner(context(directory), StageRunner.OnChange.REFUSE).run(stage);
  }
}
