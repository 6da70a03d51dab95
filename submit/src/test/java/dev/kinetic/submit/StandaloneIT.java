package dev.kinetic.submit;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The unpacked archive on a standalone master, where spark-submit's exit code says nothing. */
class StandaloneIT {
  private static final Runs RUNS = new Runs(new Configuration());

  @TempDir static Path directory;
  private static Archive archive;
  private static StandaloneCluster cluster;
  private static String local;

  @BeforeAll
  static void start() throws Exception {
    archive = Archive.unpacked();
    SparkHome spark = SparkHome.find(archive, directory.resolve("spark"));
    cluster = new StandaloneCluster(directory.resolve("cluster"), spark);
    cluster.start();
    Files.writeString(directory.resolve("my agents.csv"), "x1\n-0.5\n0.1\n0.2\n0.9\n");
    Files.writeString(
        directory.resolve("my.conf"),
        """
        model.name = sznajd
        simulation { steps = 4, controllers = [exact], initial.file = "my agents.csv" }
        """);
    local = directory.resolve("local").toString();
    simulate(local).succeeded();
  }

  @AfterAll
  static void stop() {
    if (cluster != null) {
      cluster.close();
    }
  }

  private static Command.Result simulate(String out, String... options) throws Exception {
    Stream<String> words =
        Stream.concat(Stream.of("simulate", "my.conf", "--out", out), Stream.of(options));
    List<String> line = archive.line(words.toArray(String[]::new));
    return cluster.run(StandaloneCluster.LOOPBACK, directory, line).finish();
  }

  private static Command.Result assertSameAsLocalMode(String mode) throws Exception {
    Path out = directory.resolve(mode + " run");
    Command.Result result =
        simulate(out.toString(), "--master", cluster.url(), "--deploy-mode", mode).succeeded();
    assertThat(result.out()).contains("exact").endsWith(out + "\n");
    assertThat(result.err()).doesNotContain("INFO", "Exception", "share");
    assertThat(out.resolve("_work")).doesNotExist();
    RUNS.assertSameSimulation("exact", out.toString(), local);
    return result;
  }

  @Test
  void clientModeGivesLocalModesBits() throws Exception {
    assertSameAsLocalMode("client");
  }

  @Test
  void clusterModeWaitsAndGivesLocalModesBits() throws Exception {
    assertThat(assertSameAsLocalMode("cluster").err()).contains("Submitted driver-");
  }

  /** Under this path, each process finds its own working directory. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aFolderThatIsNotSharedIsRefusedBeforeAnyWork() throws Exception {
    String out = "/proc/self/cwd/unshared";
    Command.Result client = simulate(out, "--master", cluster.url());
    assertThat(client.exitCode()).as(client.err()).isEqualTo(2);
    assertThat(client.err()).contains("the executor on 127.0.0.1 does not share it");

    Command.Result driver = simulate(out, "--master", cluster.url(), "--deploy-mode=cluster");
    assertThat(driver.exitCode()).as(driver.err()).isEqualTo(1);
    assertThat(driver.err()).contains("sees another folder");
    try (Stream<Path> files = Files.walk(directory.resolve("cluster/work-127.0.0.1"))) {
      assertThat(files).noneMatch(file -> file.toString().endsWith(".parquet"));
    }
    assertThat(directory.resolve("unshared")).isEmptyDirectory();
  }

  @Test
  void aFaultThatOnlyTheDriverFindsReachesTheSubmitter() throws Exception {
    Command.Result result =
        simulate(local, "--master", cluster.url(), "--deploy-mode=cluster", "--set=seed=2");
    assertThat(result.exitCode()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).containsOnlyOnce("seed was 1, is now 2");
    assertThat(result.out()).isEmpty();
  }

  @Test
  void aDriverThatDiesAtOnceIsAFailureThoughItsResultsAreThere() throws Exception {
    Command.Result result =
        simulate(
            local,
            "--master=" + cluster.url(),
            "--deploy-mode=cluster",
            "--conf=spark.driver.extraJavaOptions=--no-such-option");
    assertThat(result.exitCode()).as(result.err()).isEqualTo(1);
    assertThat(result.err()).contains("did not confirm its work", "/stderr");
    assertThat(result.out()).isEmpty();
  }
}
