package dev.kinetic.jobs.cli;

import dev.kinetic.core.InputException;
import dev.kinetic.jobs.scenario.ScenarioFile;
import dev.kinetic.spark.input.UserFile;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.SparkSessions;
import dev.kinetic.spark.store.RunFolder;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of every command that takes a scenario. */
final class ScenarioOptions {
  @Parameters(
      paramLabel = "SCENARIO",
      description = "A scenario file, such as conf/quickstart.conf.")
  private String path = "";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The run folder, any Hadoop path. Default: runs/NAME, or runs/NAME-sweep.")
  private @Nullable String out;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Overrides a key of the scenario. Repeatable.")
  private List<String> overrides = new ArrayList<>();

  @Option(
      names = "--initial",
      paramLabel = "FILE",
      description =
          "Starts from the agents in a CSV, Parquet, XYZ, LAMMPS or NetLogo file, or a folder.")
  private @Nullable String initial;

  @Option(
      names = "--jars",
      paramLabel = "JAR",
      split = ",",
      description = "Jars with models written in Java.")
  private List<String> jars = new ArrayList<>();

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Spark's master, such as local[4] or yarn. Default: local[*].")
  private @Nullable String master;

  @Mixin private SparkOptions conf = new SparkOptions();

  ScenarioFile file() {
    return file(overrides);
  }

  /**
   * The scenario of a command that reads a further file of agents. Unless it starts from a file
   * itself, an override that says how to read one is not meant for it.
   */
  Scenario scenarioBesideAFile() {
    Scenario own =
        file(overrides.stream().filter(one -> !ScenarioFile.saysHowToRead(one)).toList())
            .scenario();
    return own.simulation().initial() instanceof Initial.Drawn ? own : scenario();
  }

  private ScenarioFile file(List<String> applied) {
    // The launcher has put the jars on the class path, where a missing one goes unnoticed.
    for (String jar : jars) {
      if (!Cluster.holdsDriver() && !UserFile.hasScheme(jar) && !new File(jar).exists()) {
        throw new InputException("--jars: cannot read " + jar + ": no such file");
      }
    }
    ScenarioFile file = ScenarioFile.read(path);
    for (String override : applied) {
      file = file.set(override);
    }
    return initial == null ? file : file.startingFrom(initial);
  }

  Scenario scenario() {
    return file().scenario();
  }

  /** The folder of {@code --out}, or else the one of this name under {@code runs}. */
  RunFolder folder(String name) {
    return RunFolder.open(out == null ? "runs/" + name : out, SparkSessions.hadoopConfiguration());
  }

  Map<String, String> sparkSettings() {
    Map<String, String> settings = conf.settings();
    if (master != null) {
      settings.put("spark.master", master);
    }
    return settings;
  }
}
