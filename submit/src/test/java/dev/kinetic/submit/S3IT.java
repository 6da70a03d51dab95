package dev.kinetic.submit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.TableWriter;
import dev.kinetic.spark.store.Tables;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.functional.RemoteIterators;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The unpacked archive, with its run folder on a real S3 server through s3a. */
@EnabledIfSystemProperty(named = "seaweedfs", matches = ".+")
class S3IT {
  private static final String BUCKET = "s3a://" + SeaweedFs.BUCKET;

  @TempDir static Path directory;
  private static Archive archive;
  private static SeaweedFs server;
  private static Relay relay;
  private static Runs runs;

  @BeforeAll
  static void start() throws Exception {
    server = new SeaweedFs(directory.resolve("server"));
    archive = Archive.unpacked();
    server.awaitBucket();
    relay = new Relay(server.port());
    Configuration hadoop = new Configuration();
    SeaweedFs.settings(server.port()).forEach(hadoop::set);
    runs = new Runs(hadoop);
  }

  @AfterEach
  void mend() {
    relay.passAll();
  }

  @AfterAll
  static void stop() throws Exception {
    try (SeaweedFs unusedServer = server;
        Relay unusedRelay = relay) {
      // Either may be missing.
    }
  }

  private static Command kinetic(String command, String out, String... options) throws Exception {
    List<String> words = new ArrayList<>(List.of(command, Runs.SMALL, "--out", out));
    words.add("--jars=" + jarOf("org.apache.hadoop.fs.s3a.S3AFileSystem"));
    words.add("--jars=" + jarOf("com.amazonaws.services.s3.AmazonS3"));
    SeaweedFs.settings(relay.port())
        .forEach((key, value) -> words.add("--conf=spark.hadoop." + key + "=" + value));
    words.addAll(List.of(options));
    return new Command(directory, Map.of(), archive.line(words.toArray(String[]::new)));
  }

  private static Path jarOf(String name) throws Exception {
    return Path.of(Class.forName(name).getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  /** The request that copies a simulation's statistics to their place. */
  private static String publishingStats(String run) {
    return "PUT /" + SeaweedFs.BUCKET + "/" + run + "/simulations/exact/stats/part";
  }

  @Test
  void theWholePipelineIsKilledAsItPublishesAndTheSameCommandGivesLocalModesRows()
      throws Exception {
    RunFolder data = runs.folder(BUCKET + "/data");
    data.write("agents.csv", Files.readAllBytes(Runs.writePopulation(directory)));
    String[] options = {
      "--initial=" + data.path("agents.csv"),
      "--set=simulation={ agents = null, partitions = 3, snapshot-every = 3 }"
    };
    String run = BUCKET + "/killed";
    RunFolder folder = runs.folder(run);

    Command killed = kinetic("run", run, options);
    relay.intercept(
        publishingStats("killed"),
        () -> {
          // The other files move meanwhile, so the output is cut in two.
          Command.await(() -> folder.storage().exists(folder.path("simulations/exact/agents")));
          killed.kill();
          return "";
        });
    Command.Result death = killed.finish();
    assertThat(death.exitCode()).as(death.err()).isEqualTo(128 + 9);
    assertThat(folder.outputs()).contains("samples").doesNotContain("simulations/exact");

    relay.passAll();
    Command.Result again = kinetic("run", run, options).finish().succeeded();
    assertThat(again.err()).contains("simulations/exact: up to date").doesNotContain("Exception");
    assertThat(again.out()).contains("exact", "gain", "policy").endsWith(run + "/report.html\n");
    assertThat(new String(folder.storage().read(folder.path("report.html")), UTF_8))
        .contains("</html>");
    var files = folder.storage().fileSystem(folder.root()).listFiles(folder.root(), true);
    assertThat(RemoteIterators.toList(files))
        .noneMatch(file -> file.getPath().toString().contains("/_work/"));

    String local = directory.resolve("local").toString();
    kinetic("run", local, options).finish().succeeded();
    runs.assertSamePipeline(run, local);
    String snapshot = "simulations/exact/snapshots/step=3";
    assertThat(runs.rows(run, snapshot)).isEqualTo(runs.rows(local, snapshot));
  }

  @Test
  void anOutageInMidOverwriteIsAFailureThatLosesNothing() throws Exception {
    String run = BUCKET + "/outage";
    kinetic("simulate", run, "--controller=exact").finish().succeeded();
    String[] options = {
      "--controller=exact",
      "--overwrite",
      "--set=simulation.agents=77",
      "--conf=spark.hadoop.fs.s3a.attempts.maximum=0",
      "--conf=spark.hadoop.fs.s3a.retry.limit=0",
      "--conf=spark.hadoop.fs.s3a.retry.throttle.limit=0"
    };

    relay.intercept(publishingStats("outage"), () -> Relay.UNAVAILABLE);
    Command.Result failed = kinetic("simulate", run, options).finish();
    assertThat(failed.exitCode()).as(failed.err()).isEqualTo(1);
    assertThat(failed.err()).contains("cannot write " + run, "503").doesNotContain("\tat ");

    relay.passAll();
    assertThat(kinetic("simulate", run, options).finish().succeeded().err())
        .contains("simulations/exact: up to date");
    assertThat(runs.rows(run, "simulations/exact/agents")).hasSize(77);
  }

  @Test
  void anAttemptThatBreaksOffLeavesTheWinnersFile() {
    RunFolder folder = runs.folder(BUCKET + "/attempts");
    var file = folder.path("table/part.parquet");
    List<Column> columns = Column.list().doubles("x").build();
    try (TableWriter loser = Tables.create(folder.storage(), file, columns)) {
      Tables.write(folder.storage(), file, columns, rows -> rows.putDouble(7).endRow());
      loser.putDouble(7).endRow();
    }
    assertThat(runs.rows(BUCKET + "/attempts", "table")).containsExactly(List.of(7.0));
  }

  @Test
  void aWrongKeyOrBucketIsTheUsersFaultInOneLine() throws Exception {
    String wrongKey = "--conf=spark.hadoop.fs.s3a.secret.key=wrong";
    for (Command command :
        List.of(
            kinetic("generate", BUCKET + "/a", wrongKey), kinetic("generate", BUCKET + "s/a"))) {
      Command.Result result = command.finish();
      assertThat(result.exitCode()).as(result.err()).isEqualTo(2);
      assertThat(result.err())
          .containsAnyOf("permission denied\n", "no such bucket\n")
          .doesNotContain("Exception");
    }
  }
}
