package dev.kinetic.jobs.simulation;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.jobs.cli.Kinetic;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Storage;
import dev.kinetic.spark.store.TableReader;
import dev.kinetic.spark.store.Tables;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A trained policy on a problem with every feature gives the same files however it is run. */
@Timeout(300)
class PolicyBitsTest {
  private static final String SCENARIO =
      """
      model {
        name = custom, order = 2, dimension = 2, traits { mass = 1, leader = 0 }
        alignment = "(1 + leader_other) / (1 + r^2)", force = ["sin(t) / mass", "-0.1 * x2"]
        noise = "0.3 + 0.01 * v1^2", actuation = "leader > 0.5 ? 1 : 0"
        domain { box = [-2, 2], boundary = [periodic, reflecting] }
      }
      cost {
        target = ["cos(t)", "sin(t)"], control-weight = 0.1, control-l1 = 0.02, control-limit = 2
        running = "(v1 - cos(t))^2 + exp(-r^2)", terminal = "x2^2"
      }
      observables.momentum = "mean(mass * v1)"
      networks.policy { learns = policy, training { epochs = 10, batch-size = 32 } }
      simulation {
        agents = 9001, dt = 0.02, steps = 60, controllers = [policy]
        initial {
          position.uniform = [-2, 2], velocity.uniform = [-1, 1]
          traits { mass.uniform = [1, 2], leader.uniform = [0, 1] }
        }
      }
      """;

  @TempDir Path directory;

  @Test
  void oneThreeAndEightPartitionsAndAKill() throws Exception {
    Path scenario = Files.writeString(directory.resolve("all.conf"), SCENARIO);
    kinetic("train", scenario, "--out", directory.resolve("trained")).succeeded();
    List<List<Object>> expected = simulate(scenario, copyOfTrained("1"), 1);
    for (int partitions : new int[] {3, 8}) {
      assertThat(simulate(scenario, copyOfTrained("p" + partitions), partitions).equals(expected))
          .as("%d partitions give the same rows", partitions)
          .isTrue();
    }

    Path killed = copyOfTrained("killed");
    killAfterACheckpoint(scenario, killed);
    assertThat(killed.resolve("simulations/policy")).doesNotExist();
    assertThat(simulate(scenario, killed, 3).equals(expected)).as("after a kill").isTrue();
  }

  private Path copyOfTrained(String name) throws IOException {
    FileUtils.copyDirectory(
        directory.resolve("trained").toFile(), directory.resolve(name).toFile());
    return directory.resolve(name);
  }

  /** Gives every row of every table. */
  private static List<List<Object>> simulate(Path scenario, Path run, int partitions) {
    boolean resumes = Files.exists(run.resolve("_work"));
    String said =
        kinetic("simulate", scenario, "--out", run, "--set=simulation.partitions=" + partitions)
            .succeeded()
            .err();
    assertThat(said.contains("resuming at step")).as(said).isEqualTo(resumes);
    List<List<Object>> rows = new ArrayList<>();
    for (String table : List.of("agents", "stats", "density", "tracks")) {
      org.apache.hadoop.fs.Path path =
          new org.apache.hadoop.fs.Path(run.resolve("simulations/policy/" + table).toUri());
      try (TableReader reader = Tables.read(new Storage(new Configuration()), path)) {
        while (reader.next()) {
          rows.add(reader.columns().stream().map(column -> cell(reader, column)).toList());
        }
      }
    }
    return rows;
  }

  private static Object cell(TableReader row, Column column) {
    return column.type() == Column.Type.STRING
        ? row.getString(column.name())
        : row.getDouble(column.name());
  }

  private void killAfterACheckpoint(Path scenario, Path run) throws Exception {
    Path log = directory.resolve("log");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Kinetic.class.getName(),
                "simulate",
                scenario.toString(),
                "--out=" + run,
                "--set=simulation.checkpoint-seconds=0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      while (process.isAlive() && !hasCheckpoint(run.toFile())) {
        Thread.sleep(5);
      }
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.waitFor()).as(Files.readString(log)).isEqualTo(128 + 9);
  }

  /** Unlike {@link Files#walk}, this does not mind files that vanish. */
  private static boolean hasCheckpoint(File entry) {
    File[] children = entry.listFiles();
    return children == null
        ? entry.getName().equals("checkpoint.json")
        : Stream.of(children).anyMatch(PolicyBitsTest::hasCheckpoint);
  }
}
