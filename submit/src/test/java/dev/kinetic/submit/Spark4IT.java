package dev.kinetic.submit;

import static dev.kinetic.submit.StandaloneCluster.LOOPBACK;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The same jar on a stock Spark 4 and its standalone master, against local mode on Spark 3.5. */
@EnabledIfSystemProperty(named = "spark4.home", matches = ".+")
class Spark4IT {
  private static final Runs RUNS = new Runs(new Configuration());

  @TempDir static Path directory;
  private static Archive archive;
  private static SparkHome spark;
  private static StandaloneCluster cluster;

  @BeforeAll
  static void runTheWholePipelineOnBoth() throws Exception {
    archive = Archive.unpacked();
    spark = new SparkHome(Path.of(System.getProperty("spark4.home")).toAbsolutePath());
    assertThat(spark.jars()).anyMatch(jar -> jar.toString().contains("spark-core_2.13-4."));
    cluster = new StandaloneCluster(directory.resolve("cluster"), spark);
    cluster.start();
    onBoth(
            "run",
            "--initial=" + Runs.writePopulation(directory),
            "--set=simulation={ agents = null, partitions = 3 }")
        .finish()
        .succeeded();
  }

  @AfterAll
  static void stop() {
    if (cluster != null) {
      cluster.close();
    }
  }

  /** Runs a command in local mode, and then starts it on the cluster. */
  private static Command onBoth(String command, String... options) throws Exception {
    List<String> line = new ArrayList<>(archive.line(command, Runs.SMALL));
    line.addAll(List.of(options));
    line.add("--out=" + folder(command, 3));
    cluster.run(LOOPBACK, directory, line).finish().succeeded();
    line.set(line.size() - 1, "--out=" + folder(command, 4));
    line.add("--master=" + cluster.url());
    return cluster.run(LOOPBACK, directory, line);
  }

  private static String folder(String command, int version) {
    return directory.resolve(command + "-on-" + version).toString();
  }

  @Test
  void theWholePipelineFromAUsersPopulationGivesTheSameRows() {
    RUNS.assertSamePipeline(folder("run", 4), folder("run", 3));
  }

  @Test
  void aLostExecutorChangesNoRowAndPrintsOnlyKineticsLines() throws Exception {
    Command job =
        onBoth(
            "simulate",
            "--controller=exact",
            "--conf=spark.excludeOnFailure.enabled=true",
            "--set=simulation={ steps = 40, steps-per-shuffle = 1, partitions = 4 }");
    cluster.awaitShuffle(20, job);
    cluster.killExecutor();

    String said = job.finish().succeeded().err();
    assertThat(said).contains("going back to step");
    assertThat(said.lines()).allMatch(line -> line.startsWith("simulations/exact: "));
    RUNS.assertSameSimulation("exact", folder("simulate", 4), folder("simulate", 3));
  }

  @Test
  void theTransformerGivesTheSameControls() throws Exception {
    SparkHome older = SparkHome.find(archive, directory.resolve("spark"));
    assertThat(transform(spark, "four")).hasLineCount(200).isEqualTo(transform(older, "three"));
  }

  private static String transform(SparkHome home, String name) throws Exception {
    Path job = UsersJar.of(TransformerJob.class, directory.resolve(name + ".jar"));
    List<String> line =
        List.of(
            home.path().resolve("bin/spark-submit").toString(),
            "--master=local[2]",
            "--jars=" + archive.applicationJar().toUri(),
            "--class=" + TransformerJob.class.getName(),
            job.toString(),
            folder("run", 4),
            directory.resolve(name + "-pipeline").toString());
    try (StandaloneCluster site = new StandaloneCluster(directory.resolve(name), home)) {
      return site.run(LOOPBACK, directory, line).finish().succeeded().out();
    }
  }
}
