package dev.kinetic.submit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.submit.StandaloneCluster.Host;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A standalone cluster of three workers, each on a host of its own, and a fourth host for the
 * master and the driver. It needs root, so only {@code submit/three-hosts} runs it.
 */
class ThreeHostsTrial {
  private static final Runs RUNS = new Runs(new Configuration());
  private static final String REPLACEMENT = "\"Executor ID\":\"3\"";

  @TempDir Path directory;
  private Archive archive;
  private Namespaces network;
  private StandaloneCluster cluster;
  private Host edge;

  @BeforeEach
  void start() throws Exception {
    archive = Archive.unpacked();
    network = new Namespaces(directory);
    edge = network.add();
    List<Host> workers =
        List.of(withOwnDisk(network.add()), withOwnDisk(network.add()), withOwnDisk(network.add()));
    // JUnit would warn of each link in it, as it cleans up.
    SparkHome spark =
        SparkHome.find(archive, Files.createTempDirectory(Command.SCRATCH, "").resolve("spark"));
    cluster = new StandaloneCluster(directory.resolve("cluster"), spark);
    cluster.start(edge, workers, 2);
  }

  @AfterEach
  void stop() throws IOException {
    if (cluster != null) {
      cluster.close();
    }
    network.close();
  }

  /** The mount stays within the namespace of mounts that {@code ip netns exec} makes. */
  private Host withOwnDisk(Host host) throws IOException {
    List<String> entrance = new ArrayList<>(host.entrance());
    Path disk = Files.createDirectories(directory.resolve("own"));
    entrance.addAll(
        List.of("sh", "-c", "mount -t tmpfs own \"$0\" && exec \"$@\"", disk.toString()));
    return new Host(host.address(), entrance);
  }

  private Command simulate(String out, String... options) throws IOException {
    List<String> line =
        new ArrayList<>(
            archive.line(
                "simulate",
                Runs.SMALL,
                "--controller=exact",
                "--out=" + directory.resolve(out),
                "--set=simulation={ agents = 60000, steps = 150, steps-per-shuffle = 1 }",
                "--set=simulation={ partitions = 6, checkpoint-seconds = 10 }"));
    line.addAll(List.of(options));
    return cluster.run(edge, directory, line);
  }

  @Test
  void aKilledExecutorAndACutLinkChangeNoRow() throws Exception {
    Path events = Files.createDirectory(directory.resolve("events"));
    Command job =
        simulate(
            "disturbed",
            "--master=" + cluster.url(),
            "--conf=spark.excludeOnFailure.enabled=true",
            "--conf=spark.network.timeout=30s",
            "--conf=spark.network.timeoutInterval=5s",
            "--conf=spark.shuffle.io.maxRetries=0",
            "--conf=spark.eventLog.enabled=true",
            "--conf=spark.eventLog.compress=false",
            "--conf=spark.eventLog.rolling.enabled=false",
            "--conf=spark.eventLog.dir=" + events);
    cluster.awaitShuffle(20, job);
    cluster.killExecutor();
    job.awaitLine("going back to step");
    cluster.awaitShuffle(cluster.latestShuffle() + 100, job);
    network.cutLink();

    String said = job.finish().succeeded().err();
    System.out.print(said);
    assertThat(said.lines()).allMatch(line -> line.startsWith("simulations/exact: "));
    assertThat(said.lines().filter(line -> line.contains("going back"))).hasSizeGreaterThan(1);
    assertTheReplacementWorkedBeforeTheCut(events);
    simulate("local").finish().succeeded();
    RUNS.assertSameSimulation(
        "exact", directory.resolve("disturbed").toString(), directory.resolve("local").toString());
  }

  @Test
  void aFolderOnEachHostsOwnDiskIsRefused() throws Exception {
    Command.Result result = simulate("own/run", "--master=" + cluster.url()).finish();
    System.out.print(result.err());
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains("does not share it with the driver").doesNotContain("step");
  }

  private static void assertTheReplacementWorkedBeforeTheCut(Path events) throws IOException {
    List<String> log;
    try (Stream<Path> files = Files.list(events)) {
      log =
          Files.readAllLines(
              files.filter(file -> !file.toString().endsWith(".crc")).findAny().orElseThrow());
    }
    List<String> between =
        log.stream()
            .dropWhile(event -> !isOfReplacement(event, "ExecutorAdded"))
            .takeWhile(event -> !event.contains("SparkListenerExecutorRemoved"))
            .toList();
    long tasks = between.stream().filter(event -> event.contains("ListenerTaskStart")).count();
    long own = between.stream().filter(event -> isOfReplacement(event, "TaskStart")).count();
    System.out.println("The new executor took " + own + " of the next " + tasks + " tasks.");
    // A third is its due, less the jobs that pass while it fetches the jar.
    assertThat(own).isGreaterThan(tasks / 6);
  }

  private static boolean isOfReplacement(String event, String kind) {
    return event.contains("SparkListener" + kind) && event.contains(REPLACEMENT);
  }
}
