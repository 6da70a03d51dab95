package dev.kinetic.submit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The unpacked archive, submitting to real HDFS and YARN. */
class YarnIT {
  private static final String SCENARIO = "my scénario/small.conf";

  /** YARN by itself would drop the double brace, and run what is between the backticks. */
  private static final String FRAGILE_SETTING = "--set=model={parameters={beta=1.4}} #`a`";

  @TempDir static Path directory;
  private static Archive archive;
  private static MiniCluster cluster;
  private static Runs runs;
  private static String run;
  private static Command.Result first;
  private static List<String> firstLogs;

  @BeforeAll
  static void runTheWholePipeline() throws Exception {
    archive = Archive.unpacked();
    FileUtils.copyDirectory(
        Path.of("src/test/resources/scenario").toFile(),
        directory.resolve(SCENARIO).getParent().toFile());
    SparkHome spark = SparkHome.find(archive, directory.resolve("spark"));
    cluster = new MiniCluster(directory.resolve("cluster"), spark);
    runs = new Runs(cluster.hadoop());
    run = cluster.url("/runs/first run");
    first = onYarn("run", run).finish().succeeded();
    firstLogs = cluster.logs();
  }

  @AfterAll
  static void stopCluster() {
    if (cluster != null) {
      cluster.close();
    }
  }

  private static Command kinetic(String command, String out, Stream<String> options)
      throws IOException {
    Stream<String> usual = Stream.of(command, SCENARIO, "--out", out, FRAGILE_SETTING);
    List<String> line = archive.line(Stream.concat(usual, options).toArray(String[]::new));
    return new Command(directory, cluster.environment(), line);
  }

  private static Command onYarn(String command, String out, String... options) throws IOException {
    Stream<String> shuffling =
        Stream.of("--master=yarn", "--deploy-mode=cluster", "--set=simulation.partitions=4");
    return kinetic(command, out, Stream.concat(shuffling, Stream.of(options)));
  }

  private static void locally(String command, String out, String... options) throws Exception {
    kinetic(command, out, Stream.of(options)).finish().succeeded();
  }

  @Test
  void theWholePipelineRunsOnBothNodesAndItsResultsReachTheSubmitter() {
    assertThat(runs.folder(run).outputs())
        .containsExactly(
            "fit",
            "networks/gain",
            "networks/policy",
            "optimum",
            "samples",
            "simulations/exact",
            "simulations/gain",
            "simulations/policy");
    assertThat(runs.folder(run).storage().exists(runs.folder(run).path("report.html"))).isTrue();
    assertThat(runs.folder(run).require("simulations/exact").details().get("partitions").asInt())
        .isGreaterThan(1);
    assertThat(firstLogs).hasSize(2).allMatch(log -> log.contains("Executor: Finished task"));
    assertThat(first.out())
        .contains("exact", "gain", "policy", "optimum")
        .endsWith(run + "/report.html\n");
    assertThat(first.err()).contains("Submitted application_").doesNotContain("INFO");
  }

  @Test
  void samplesSimulationsAndTheOptimumEqualLocalModesToTheBit() throws Exception {
    String local = "file:" + directory.resolve("local");
    locally("run", local);
    assertThat(runs.rows(run, "samples")).hasSize(2200).isEqualTo(runs.rows(local, "samples"));
    runs.assertSameSimulation("exact", run, local);
    runs.assertSameSimulation("policy", run, local);
    assertThat(runs.rows(run, "optimum")).hasSize(2).isEqualTo(runs.rows(local, "optimum"));
  }

  @Test
  void theDryRunsLineWorksWhenPastedAndSkipsFinishedStages() throws Exception {
    List<Manifest> before = runs.manifests(run);
    int applications = cluster.applications();
    String line = onYarn("run", run, "--dry-run").finish().succeeded().out();
    assertThat(cluster.applications()).isEqualTo(applications);

    Path elsewhere = Files.createDirectory(directory.resolve("elsewhere"));
    new Command(elsewhere, cluster.environment(), List.of("sh", "-c", line)).finish().succeeded();

    assertThat(runs.manifests(run)).isEqualTo(before);
    assertThat(String.join("", cluster.logs()))
        .contains(before.stream().map(m -> m.output() + ": up to date, skipped").toList());
  }

  @Test
  void aBadScenarioIsRefusedBeforeItIsSubmitted() throws Exception {
    int applications = cluster.applications();
    Command.Result result = onYarn("run", run, "--set=samples.cuont=5").finish();
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains("did you mean samples.count?");
    assertThat(cluster.applications()).isEqualTo(applications);
  }

  @Test
  void aFaultThatOnlyTheDriverFindsReachesTheSubmitter() throws Exception {
    int applications = cluster.applications();
    Command.Result result = onYarn("run", run, "--set=seed=2").finish();
    assertThat(cluster.applications()).isEqualTo(applications + 1);
    assertThat(result.exitCode()).as(result.err()).isEqualTo(2);
    assertThat(result.err())
        .containsOnlyOnce("seed was 1, is now 2")
        .endsWith("Give --overwrite to replace it, or another --out.\n")
        .doesNotContain("Exception");
  }

  /** The DAG has no receipt, and reads this line. */
  @Test
  void thePlainLineShowsTheDriversExitCode() throws Exception {
    String line = onYarn("run", run, "--set=seed=2", "--dry-run").finish().succeeded().out();
    Command plain = new Command(directory, cluster.environment(), List.of("sh", "-c", line));
    assertThat(plain.finish().err().lines()).contains("exit code 2");
  }

  @Test
  void aPopulationThatMovesToHdfsChangesNothing() throws Exception {
    String rows = "x1,v1\n0,1\n1,-1\n";
    Path scenario =
        Files.writeString(
            directory.resolve("moved.conf"),
            "model { name = cucker-smale, dimension = 1 }, simulation.steps = 1");
    RunFolder data = runs.folder(cluster.url("/data"));
    data.storage().write(data.path("moved.csv"), rows.getBytes(StandardCharsets.UTF_8));
    List<String> progress = new ArrayList<>();
    for (Object file :
        List.of(Files.writeString(directory.resolve("moved.csv"), rows), data.path("moved.csv"))) {
      List<String> line =
          archive.line(
              "simulate",
              scenario.toString(),
              "--out=" + cluster.url("/runs/moved"),
              "--initial=" + file);
      progress.add(new Command(directory, cluster.environment(), line).finish().succeeded().err());
    }
    assertThat(progress.get(0)).contains("population: started");
    assertThat(progress.get(1)).contains("simulations/exact: up to date").doesNotContain("started");
  }

  /** The network lies on the submitter's disk, and the law is compiled again on the executors. */
  @Test
  void aShippedNetworkAndALawAreTriedAcrossRangesAsInLocalMode() throws Exception {
    RunFolder trained = runs.folder(run);
    Path network = Files.createDirectory(directory.resolve("my network"));
    Files.write(
        network.resolve("network.json"),
        trained.storage().read(trained.path("networks/policy/network.json")));
    String[] options = {
      "--set=controllers={ old.from = \"my network\", pull.formula = \"3 * (mean(v) - v)\" }",
      "--set=simulation.controllers=[exact, old, pull]",
      "--set=model.parameters.spread=1",
      "--set=simulation.initial.velocity.normal.std=spread",
      "--set=uncertain={ beta = [1, 2], spread = [1, 2] }",
      "--set=robustness={ draws = 4, agents = 256 }"
    };
    String remote = cluster.url("/runs/ranges");
    String local = "file:" + directory.resolve("ranges");
    onYarn("robustness", remote, options).finish().succeeded();
    locally("robustness", local, options);
    assertThat(runs.rows(remote, "robustness"))
        .hasSize(12)
        .allMatch(row -> row.contains(""))
        .isEqualTo(runs.rows(local, "robustness"));
  }

  /** The recording lies on the submitter's disk, and the fitted scenario on HDFS. */
  @Test
  void aShippedRecordingIsFittedAsInLocalModeAndItsScenarioRuns() throws Exception {
    Path shipped = Path.of("../conf/recordings").toAbsolutePath();
    Files.copy(shipped.resolve("synthetic-school.csv"), directory.resolve("my tracks.csv"));
    List<String> fit =
        List.of(
            "calibrate",
            shipped.resolve("school.conf").toString(),
            "--set=calibration.file=my tracks.csv");
    String remote = cluster.url("/runs/fit");
    String local = "file:" + directory.resolve("fit");

    String printed = launch(fit, "--out=" + remote, "--master=yarn", "--deploy-mode=cluster").out();
    launch(fit, "--out=" + local);

    assertThat(printed)
        .contains("strength", "no interaction")
        .endsWith(remote + "/calibration/fitted.conf\n");
    assertThat(runs.folder(remote).require("calibration").details())
        .isEqualTo(runs.folder(local).require("calibration").details());
    assertThat(launch(fit, "--out=" + remote).err())
        .contains("calibration: up to date")
        .doesNotContain("started");
    assertThat(
            launch(
                    List.of("simulate", remote + "/calibration/fitted.conf"),
                    "--out=" + remote,
                    "--controller=none")
                .err())
        .contains("simulations/none: done");
  }

  private static Command.Result launch(List<String> command, String... options) throws Exception {
    List<String> line =
        archive.line(Stream.concat(command.stream(), Stream.of(options)).toArray(String[]::new));
    return new Command(directory, cluster.environment(), line).finish().succeeded();
  }

  /** HDFS by itself would rename the later writer's folder into the earlier one's. */
  @RepeatedTest(5)
  void rivalWritersOnHdfsLeaveOneWholeOutput(RepetitionInfo race) {
    RunFolder folder = runs.folder(cluster.url("/runs/race" + race.getCurrentRepetition()));
    List<Draft> drafts = new ArrayList<>();
    for (String value : List.of("1", "2", "3")) {
      ResolvedKeys settings = new ResolvedKeys(Map.of("value", value));
      Draft draft = folder.draft(folder.recipe("one", settings, List.of()));
      folder.storage().write(draft.path(value), new byte[1]);
      drafts.add(draft);
    }
    drafts.parallelStream().forEach(draft -> draft.publish(standing -> true));
    drafts.forEach(Draft::close);
    assertThat(folder.storage().list(folder.path("one")))
        .map(file -> file.getPath().getName())
        .containsExactly(folder.require("one").settings().values().get("value"), "_manifest.json");
  }

  /**
   * Noise, walls, traits and a limit are on. The model and the agents are on the submitter's disk,
   * so this also tests their shipping.
   */
  @Test
  void killingAnExecutorInMidSimulationChangesNoResult() throws Exception {
    List<String> options =
        List.of(
            "--jars=" + UsersJar.of(DampedModel.class, directory.resolve("my model.jar")),
            "--initial=" + writePopulation(),
            "--set=model={ name = damped, dimension = 1 }",
            "--set=model={ noise = 0.3, traits.leader = 0, actuation = leader }",
            "--set=model.domain={ box = [-1, 1], boundary = reflecting }",
            "--set=cost.control-limit=0.5",
            "--set=observables.lead=\"mean(leader * x1)\"",
            "--set=networks=null",
            "--set=optimum.clouds=0",
            // Executors on one host would otherwise read the dead one's files.
            "--conf=spark.shuffle.readHostLocalDisk=false",
            "--set=simulation={ steps = 40, steps-per-shuffle = 1, controllers = [exact] }");
    String disturbed = cluster.url("/runs/disturbed");
    int applications = cluster.applications();
    Command job = onYarn("simulate", disturbed, options.toArray(String[]::new));
    while (job.isRunning()
        && (cluster.applications() == applications || cluster.latestShuffle() < 6)) {
      Thread.sleep(50);
    }
    cluster.executors().stream().findFirst().ifPresent(ProcessHandle::destroyForcibly);
    job.finish().succeeded();

    assertThat(String.join("", cluster.logs()))
        .containsSubsequence("exact: started", "Executor lost", "exact: done");
    String calm = "file:" + directory.resolve("calm");
    locally("simulate", calm, options.toArray(String[]::new));
    runs.assertSameSimulation("exact", disturbed, calm);
    assertThat(runs.rows(disturbed, "simulations/exact/agents"))
        .as("id, x1, leader")
        .allMatch(row -> Math.abs((Double) row.get(1)) <= 1)
        .anyMatch(row -> row.get(2).equals(1.0));
  }

  private static Path writePopulation() throws IOException {
    Stream<String> rows =
        new Random(1).doubles(3001, -1, 1).mapToObj(x -> x + (x > 0.6 ? ",1" : ",0"));
    return Files.write(
        directory.resolve("my agents.csv"), Stream.concat(Stream.of("x1,leader"), rows).toList());
  }
}
