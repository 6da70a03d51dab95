package dev.kinetic.spark.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.SmallScenario;
import dev.kinetic.spark.TableFiles;
import dev.kinetic.spark.stage.Progress;
import dev.kinetic.spark.stage.SparkSessions;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.stage.StageRunner;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ExceptionFailure;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Executors are processes of their own, which read each other's files only over the network. */
@Timeout(600)
class LostExecutorTest {
  private static final int KILL_AT_SHUFFLE = 12;
  private static final long SHUFFLE_BYTES = 20_011L * Shard.recordBytes(4);

  @TempDir Path home;

  /** The driver, with Spark's master and two workers inside it. */
  public static void main(String[] arguments) {
    Map<String, String> settings =
        Map.of(
            "spark.master", "local-cluster[2,1,1024]",
            "spark.shuffle.readHostLocalDisk", "false",
            "spark.shuffle.io.maxRetries", "0",
            "spark.excludeOnFailure.enabled", "true",
            "spark.scheduler.minRegisteredResourcesRatio", "1",
            "spark.cores.max", "2",
            "spark.executor.extraClassPath", System.getProperty("java.class.path"),
            "spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    SmallScenario scenario = scenario();
    scenario.partitions = 4;
    try (SparkSession spark = SparkSessions.start("lost executor", settings)) {
      spark.sparkContext().addSparkListener(new FailedTasks());
      StageContext context =
          new StageContext(
              LocalSpark.folder(Path.of(arguments[0])), () -> spark, Progress.to(System.out));
      new StageRunner(context, StageRunner.OnChange.REFUSE)
          .run(new Simulate(scenario.build(), "exact", settings));
    }
  }

  /** Spark holds a task that throws against its executor. */
  private static final class FailedTasks extends SparkListener {
    @Override
    public void onTaskEnd(SparkListenerTaskEnd task) {
      if (task.reason() instanceof ExceptionFailure failure) {
        System.out.println("a task threw " + failure.className());
      }
    }
  }

  /** Sixteen rounds of seven steps. */
  private static SmallScenario scenario() {
    SmallScenario scenario = new SmallScenario();
    scenario.time = TimeGrid.of(111, 0.002);
    return scenario;
  }

  @Test
  void theRunGoesBackWithinItsScratchAndEndsOnTheSameBits() throws Exception {
    Process driver = startDriver();
    long peak = 0;
    boolean hasKilled = false;
    try {
      while (driver.isAlive()) {
        List<File> files = shuffleFiles(home.resolve("scratch").toFile()).toList();
        peak = Math.max(peak, files.stream().mapToLong(File::length).sum());
        if (!hasKilled && files.stream().anyMatch(file -> shuffleOf(file) >= KILL_AT_SHUFFLE)) {
          hasKilled = driver.children().findFirst().orElseThrow().destroyForcibly();
        }
        Thread.sleep(20);
      }
    } finally {
      driver.descendants().forEach(ProcessHandle::destroyForcibly);
      driver.destroyForcibly();
    }
    String log = Files.readString(home.resolve("log"));
    assertThat(driver.waitFor()).as(log).isZero();
    assertThat(log).contains("an executor was lost", "going back to step 0");
    assertThat(log).doesNotContain("a task threw");
    // Two shuffles, and at most as much that the dead executor left. Spark by itself keeps 12.
    assertThat(peak).isBetween(SHUFFLE_BYTES, 4 * SHUFFLE_BYTES);
    assertThat(TableFiles.hashes(home.resolve("run/simulations/exact")))
        .isEqualTo(Simulations.bits(home.resolve("unbroken"), scenario()));
  }

  private Process startDriver() throws IOException {
    Files.createDirectories(home.resolve("jars"));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> option.startsWith("--add-opens="))
        .forEach(command::add);
    command.addAll(
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            LostExecutorTest.class.getName(),
            home.resolve("run").toString()));
    ProcessBuilder driver = new ProcessBuilder(command).directory(home.toFile());
    driver
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                home.toString(),
                "SPARK_SCALA_VERSION",
                "2.12",
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "SPARK_LOCAL_DIRS",
                home.resolve("scratch").toString()));
    return driver.redirectErrorStream(true).redirectOutput(home.resolve("log").toFile()).start();
  }

  /** Unlike {@link Files#walk}, this does not mind files that vanish. */
  private static Stream<File> shuffleFiles(File entry) {
    File[] children = entry.listFiles();
    return children == null
        ? Stream.of(entry).filter(file -> file.getName().matches("shuffle_.*\\.data"))
        : Arrays.stream(children).flatMap(LostExecutorTest::shuffleFiles);
  }

  private static int shuffleOf(File file) {
    return Integer.parseInt(file.getName().split("_", -1)[1]);
  }
}
