package dev.kinetic.spark.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.spark.LocalSpark;
import dev.kinetic.spark.SmallScenario;
import dev.kinetic.spark.TableFiles;
import dev.kinetic.spark.settings.Scenario;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Another JVM runs a simulation with every feature, which spends most of its time writing, and gets
 * kill -9.
 */
@Timeout(300)
class KilledRunTest {
  @TempDir Path runs;

  /** The run that gets killed. */
  public static void main(String[] arguments) {
    SmallScenario scenario = scenario();
    scenario.checkpointSeconds = 0;
    Simulations.run(Path.of(arguments[0]), everyFeature(scenario));
  }

  private static SmallScenario scenario() {
    SmallScenario scenario = new SmallScenario();
    scenario.time = TimeGrid.of(300, 0.002);
    scenario.snapshotEvery = 10;
    scenario.agents = 5003;
    return scenario;
  }

  @Test
  void resumesToTheBitsOfAnUnbrokenRun() throws Exception {
    Map<String, String> expected =
        Simulations.bits(runs.resolve("unbroken"), everyFeature(scenario()));
    Path run = runs.resolve("killed");
    Random random = new Random(1);
    for (int snapshot : new int[] {0, 40, 90}) {
      killAfter(run, snapshot, random.nextInt(40));
    }
    assertThat(run.resolve("simulations/exact")).doesNotExist();

    // Damage to any part of a checkpoint only costs a fresh start.
    for (String lost : new String[] {"snapshots", "stats", "checkpoint.json"}) {
      Path copy = runs.resolve(lost);
      FileUtils.copyDirectory(run.toFile(), copy.toFile());
      FileUtils.forceDelete(resumeFolder(copy).resolve(lost).toFile());
      assertThat(finish(copy, scenario())).doesNotContain("resuming");
      assertThat(TableFiles.hashes(copy.resolve("simulations/exact"))).isEqualTo(expected);
    }

    assertThat(finish(run, scenario())).containsPattern("resuming at step (9\\d|\\d{3})");
    assertThat(TableFiles.hashes(run.resolve("simulations/exact"))).isEqualTo(expected);
    assertThat(run.resolve("_work")).doesNotExist();
  }

  @Test
  void resumesOnOtherPartitions() throws Exception {
    Path run = runs.resolve("killed");
    killAfter(run, 220, 0);
    SmallScenario shuffled = scenario();
    shuffled.partitions = 2;
    assertThat(finish(run, shuffled)).contains("resuming at step 2");
    assertThat(TableFiles.hashes(run.resolve("simulations/exact")))
        .isEqualTo(Simulations.bits(runs.resolve("unbroken"), everyFeature(scenario())));
  }

  private static Scenario everyFeature(SmallScenario scenario) {
    return Problems.of(Problems.EVERY_FEATURE, scenario);
  }

  private static String finish(Path run, SmallScenario scenario) {
    return Simulations.said(LocalSpark.folder(run), everyFeature(scenario));
  }

  private void killAfter(Path run, int snapshot, int millis) throws Exception {
    File log = runs.resolve("log").toFile();
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                KilledRunTest.class.getName(),
                run.toString())
            .redirectErrorStream(true)
            .redirectOutput(log)
            .start();
    try {
      while (process.isAlive()
          && !Files.exists(resumeFolder(run).resolve("snapshots/step=" + snapshot))) {
        Thread.sleep(5);
      }
      Thread.sleep(millis);
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.waitFor()).as(Files.readString(log.toPath())).isEqualTo(128 + 9);
  }

  private static Path resumeFolder(Path run) throws IOException {
    Path work = run.resolve("_work/simulations%2Fexact");
    try (Stream<Path> entries = Files.exists(work) ? Files.list(work) : Stream.empty()) {
      return entries
          .filter(e -> e.getFileName().toString().startsWith("resume-"))
          .findAny()
          .orElse(work);
    }
  }
}
