package dev.kinetic.jobs.submit;

import static dev.kinetic.jobs.cli.Outcome.kinetic;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.jobs.cli.Outcome;
import dev.kinetic.spark.store.ShippedFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The line that goes to spark-submit. The tests in submit/ run such lines on YARN. */
class SubmitTest {
  private static final String OUT = "hdfs://localhost:1/runs/a";

  @TempDir Path directory;
  private Path scenario;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  @BeforeEach
  void writeScenario() throws IOException {
    Path folder = Files.createDirectories(directory.resolve("Ada's work/models"));
    Files.writeString(folder.resolve("a.conf"), "model.name = sznajd");
    scenario = Files.writeString(folder.resolveSibling("a.conf"), "include \"models/a.conf\"");
  }

  private int run(String command, String... options) throws Exception {
    Installation site =
        new Installation(
            Path.of(System.getProperty("kinetic.home")),
            directory.resolve("kinetic.jar"),
            "yarn",
            Map.of("XDG_CACHE_HOME", directory + "/my cache", "SPARK_HOME", directory + "/spark"));
    out.reset();
    return new Submit(site, new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8))
        .run(
            Stream.concat(Stream.of(command, scenario.toString()), Stream.of(options))
                .toArray(String[]::new));
  }

  /** The words that a shell makes of the printed line. */
  private List<String> dryRun(String... options) throws Exception {
    String[] all = Stream.concat(Stream.of("--dry-run"), Stream.of(options)).toArray(String[]::new);
    assertThat(run("simulate", all)).as(err.toString(UTF_8)).isZero();
    assertThat(out.toString(UTF_8)).hasLineCount(1);
    Process shell = new ProcessBuilder("sh", "-c", "printf '%s\\0' " + out.toString(UTF_8)).start();
    return List.of(new String(shell.getInputStream().readAllBytes(), UTF_8).split("\0", 0));
  }

  private static String valueOf(String option, List<String> line) {
    assertThat(line).containsOnlyOnce(option);
    return line.get(line.indexOf(option) + 1);
  }

  @Test
  void sparkGetsItsOptionsAndTheJobTheRest() throws Exception {
    Path jar = Files.createFile(directory.resolve("model.jar"));
    List<String> line =
        dryRun(
            "--deploy-mode=cluster",
            "--conf=spark.executor.memory=9g",
            "--conf=spark.jars=hdfs:/theirs.jar",
            "--jars=" + jar,
            "--out=" + OUT,
            "--set=seed=2",
            "--overwrite",
            "--set=seed=3",
            "--controller=none,exact");
    assertThat(line)
        .startsWith(directory + "/spark/bin/spark-submit", "--master", "yarn")
        .containsSequence("--deploy-mode", "cluster")
        .containsSequence("--jars", "hdfs:/theirs.jar," + jar)
        .containsSequence("--conf", "spark.executor.memory=9g")
        .containsSequence("--conf", "spark.executor.memoryOverhead=2g")
        .doesNotContain("spark.executor.memory=4g");
    assertThat(String.join(" ", line))
        .endsWith(
            ("kinetic.jar simulate shipped:" + scenario + " --out " + OUT)
                + " --set seed=2 --set seed=3 --overwrite --controller none,exact");
  }

  @Test
  void aStoredNetworkIsShippedAlsoWhereASweepVariesIt() throws Exception {
    Path stored = Outcome.HOME.resolve("jobs/src/test/resources/format-1/run/networks").normalize();
    String key = "controllers.old.from=";
    List<String> line = dryRun("--set", key + stored.resolve("gain"), "--out", OUT);
    String archive = valueOf("--archives", line).replace("#kinetic-shipped", "");
    try (ZipFile zip = new ZipFile(Path.of(URI.create(archive)).toFile())) {
      assertThat(zip.getEntry(ShippedFiles.entry(stored + "/gain/network.json"))).isNotNull();
    }
    assertThat(line).endsWith("--set", key + "\"shipped:" + stored + "/gain/network.json\"");

    String both = key + stored.resolve("gain") + "," + stored.resolve("u-rnn");
    assertThat(run("sweep", "--dry-run", "--out", OUT, "--vary", both)).isZero();
    assertThat(out.toString(UTF_8))
        .contains(key + "\"shipped:%1$s/gain\",\"shipped:%1$s/u-rnn\"".formatted(stored));
  }

  @Test
  void theArchiveHoldsTheScenarioItsIncludesAndALocalPopulation() throws Exception {
    Path agents = Files.createDirectory(directory.resolve("agents"));
    Files.writeString(agents.resolve("part 1.csv"), "x1\n0\n1\n");
    List<String> line = dryRun("--initial", agents.toString(), "--out", OUT);
    String archive = valueOf("--archives", line).replace("#kinetic-shipped", "");
    try (ZipFile zip = new ZipFile(Path.of(URI.create(archive)).toFile())) {
      assertThat(zip.stream().map(ZipEntry::getName))
          .map(name -> name.substring(directory.toString().length()))
          .containsExactly(
              "Ada%27s+work/a.conf", "Ada%27s+work/models/a.conf", "agents/part+1.csv");
    }
    assertThat(valueOf("--initial", line)).isEqualTo("shipped:" + agents);
    assertThat(dryRun("--initial", agents.toString(), "--out", OUT)).isEqualTo(line);
    assertThat(dryRun("--initial", "hdfs:/agents")).containsSequence("--initial", "hdfs:/agents");
  }

  @Test
  void aLocalMasterShipsNothingAndTakesNoDefaultsOfYarn() throws Exception {
    assertThat(dryRun("--master", "local[2]"))
        .contains("local[2]", scenario.toString(), Path.of("runs/a").toAbsolutePath().toString())
        .noneMatch(word -> word.contains("yarn") || word.equals("--archives"));
    assertThat(err.toString(UTF_8)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a={b={c=1}}", "`date`", "é", "a\nb", "\\", "<LOG_DIR>", "encoded:%"})
  void argumentsThatYarnWouldChangeTravelEncoded(String argument) {
    assertThat(Job.protect(argument)).matches("encoded:[\\w%+.*-]+");
    assertThat(Job.restore(Job.protect(argument))).isEqualTo(argument);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--set=simulation.agnets=1 | did you mean simulation.agents",
        "--initial=missing.csv     | cannot read missing.csv",
        "--jars=missing.jar        | cannot read missing.jar",
        "--conf=seed=1             | --conf takes spark.key=value",
        "--master=yran             | --master is yarn",
        "--deploy-mode=remote      | client or cluster",
        "--frobnicate              | Unknown option",
        "--overwrite               | Set SPARK_HOME"
      })
  void aMistakeIsExplainedBeforeAnythingIsSubmitted(String option, String message)
      throws Exception {
    assertThat(run("run", "--out", OUT, option)).isEqualTo(2);
    assertThat(err.toString(UTF_8))
        .startsWith("kinetic: ")
        .contains(message)
        .doesNotContain("\tat");
  }

  /**
   * Stands in for a site's Spark, whose spark-submit ends with 0 whatever becomes of the driver.
   */
  private void installSpark(String defaults, String script) throws IOException {
    Path spark = directory.resolve("spark");
    Files.writeString(
        Files.createDirectories(spark.resolve("conf")).resolve("spark-defaults.conf"), defaults);
    Path submit = Files.createDirectories(spark.resolve("bin")).resolve("spark-submit");
    Files.writeString(submit, "#!/bin/sh\n" + script + "\nexit 0\n");
    assertThat(submit.toFile().setExecutable(true)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "spark://localhost:1, Driver successfully submitted as driver-20260101-0001, 0001/stderr",
    "k8s://localhost:1, Application a with submission ID ours:a-driver finished, -n ours a-driver",
    "yarn, Submitted application application_1_0002, -applicationId application_1_0002"
  })
  void aDriverThatLeavesNoReceiptHasFailedThoughEarlierResultsAreThere(
      String master, String logged, String hint) throws Exception {
    String folder = directory.resolve("run").toString();
    kinetic("simulate", scenario, "--out", folder, "--set=simulation.agents=10").succeeded();
    installSpark(
        "spark.submit.deployMode cluster", "echo '26/01/01 10:00:00 INFO A: " + logged + "' >&2");

    assertThat(run("simulate", "--master", master, "--out", folder)).isEqualTo(1);
    assertThat(err.toString(UTF_8)).contains("did not confirm its work", hint);
    assertThat(out.toString(UTF_8)).isEmpty();
  }

  @Test
  void theReceiptGivesTheMessageAndTheExitCode() throws Exception {
    installSpark("", leavingReceipt("2\\nkinetic: it differs"));
    Path folder = directory.resolve("run");
    assertThat(run("run", "--master=k8s://localhost:1", "--deploy-mode=cluster", "--out=" + folder))
        .isEqualTo(2);
    assertThat(err.toString(UTF_8)).isEqualTo("kinetic: it differs\n");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void javaOptionsJoinTheSitesOwnAndComeBeforeThem() throws Exception {
    installSpark(
        "spark.executor.defaultJavaOptions -Dsite=1\nspark.driver.extraJavaOptions -Dsite=2", "");
    assertThat(dryRun("--out", OUT))
        .anyMatch(w -> w.matches("spark.executor.defaultJava.*jdk.internal.module.* -Dsite=1"))
        .noneMatch(word -> word.contains("extraJavaOptions") || word.contains("sun.nio.ch"));
    assertThat(dryRun("--out", OUT, "--master=spark://localhost:1", "--deploy-mode=cluster"))
        .anyMatch(word -> word.matches("spark.driver.extraJava.*sun.nio.ch.* -Dsite=2"))
        .contains("spark.standalone.submit.waitAppCompletion=true", scenario.toString());
  }

  /** A file system that only a setting makes known. */
  public static final class Mine extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("mine:///");
    }
  }

  @Test
  void hadoopSettingsReachTheScenarioTheReceiptAndTheSummary() throws Exception {
    String setting = "--conf=spark.hadoop.fs.mine.impl=" + Mine.class.getName();
    String fresh = "--conf=spark.hadoop.fs.mine.impl.disable.cache=true";
    String source = "mine:" + Files.writeString(scenario, "model.name = sznajd");
    String folder = "mine:" + directory.resolve("run");
    kinetic("simulate", source, "--out", folder, "--set=simulation.agents=10", setting, fresh)
        .succeeded();
    installSpark("", leavingReceipt("0\\n"));

    assertThat(run("simulate", "--deploy-mode=cluster", "--out", folder, setting, fresh)).isZero();
    assertThat(out.toString(UTF_8)).contains("exact", "cost");
  }

  @Test
  void aCalibrationOnAClusterEndsWithItsReportAndScenario() throws Exception {
    Path folder = directory.resolve("run");
    installSpark("", leavingReceipt("0\\n"));
    assertThat(run("calibrate", "--deploy-mode=cluster", "--out=" + folder)).isZero();
    assertThat(out.toString(UTF_8))
        .endsWith(folder + "/report.html\n" + folder + "/calibration/fitted.conf\n");
  }

  private static String leavingReceipt(String text) {
    return "for word; do case $word in --receipt=*) place=${word#*:} ;; esac; done\n"
        + ("mkdir -p \"${place%/*}\" && printf '" + text + "' >\"$place\"");
  }

  @Test
  void checkRunsHere() throws Exception {
    assertThat(run("check", "--master", "yarn")).as(err.toString(UTF_8)).isZero();
    assertThat(out.toString(UTF_8)).contains("model.name = \"sznajd\"");
  }
}
