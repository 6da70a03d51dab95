package dev.kinetic.jobs.submit;

import static java.util.stream.Collectors.joining;

import com.typesafe.config.ConfigUtil;
import dev.kinetic.core.InputException;
import dev.kinetic.jobs.scenario.ScenarioFile;
import dev.kinetic.jobs.sweep.Sweep;
import dev.kinetic.spark.input.UserFile;
import dev.kinetic.spark.settings.ControllerSettings;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.SparkSessions;
import dev.kinetic.spark.store.ShippedFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileSystem;

/** Turns a command into a spark-submit line. The scenario is checked here, before any queue. */
final class Submission {
  private static final String NAME = "spark.app.name";
  private static final String JARS = "spark.jars";
  private static final Set<String> NOT_PASSED_ON =
      Set.of(
          "--master",
          "--deploy-mode",
          "--conf",
          "--jars",
          "--dry-run",
          "--out",
          "--initial",
          "--vary");

  private final Request request;
  private final Installation site;
  private final SparkSetup setup;
  private final ScenarioFile file;
  private final Scenario scenario;

  Submission(Request request, Installation site, SparkSetup setup) {
    this.request = request;
    this.site = site;
    this.setup = setup;
    file = request.scenarioFile();
    scenario = file.scenario();
  }

  /** What only this machine may have, though other machines need it. */
  List<String> warnings() {
    return setup.isStandaloneCluster()
        ? List.of(
            ("a standalone master copies no files in cluster mode, so every worker needs "
                    + site.jar())
                + " and the job's local files at the same paths")
        : List.of();
  }

  /** The run folder, in a form that means the same in a container's working directory. */
  String out() {
    String ending = request.command().equals("sweep") ? "-sweep" : "";
    String out = request.last("--out").orElse("runs/" + scenario.name() + ending);
    return UserFile.hasScheme(out) || !defaultsToLocalDisk()
        ? out
        : Path.of(out).toAbsolutePath().normalize().toString();
  }

  /**
   * The program and its arguments.
   *
   * @param archiveFolder where the archive of local files is written
   * @param reporting a first argument for {@link Job}, which says how to report back
   */
  List<String> line(Path archiveFolder, Optional<String> reporting) {
    Shipment shipment = new Shipment();
    List<String> arguments = jobArguments(shipment);
    List<String> line = new ArrayList<>(List.of(site.sparkSubmit()));
    Map<String, String> rest = new TreeMap<>(setup.passed());
    rest.putIfAbsent(NAME, "kinetic " + request.command() + " " + scenario.name());
    moveToOption(line, "--master", rest, SparkSetup.MASTER);
    moveToOption(line, "--deploy-mode", rest, SparkSetup.DEPLOY_MODE);
    moveToOption(line, "--name", rest, NAME);
    // An option hides its setting from spark-submit, so the user's own entries must join ours.
    for (String name : request.all("--jars")) {
      rest.merge(JARS, jar(name, archiveFolder), (a, b) -> a + "," + b);
    }
    moveToOption(line, "--jars", rest, JARS);
    if (!shipment.isEmpty()) {
      String key = setup.isYarn() ? "spark.yarn.dist.archives" : "spark.archives";
      String archive = shipment.writeInto(archiveFolder).toUri() + "#" + ShippedFiles.FOLDER;
      rest.merge(key, archive, (a, b) -> a + "," + b);
      moveToOption(line, "--archives", rest, key);
    }
    rest.forEach((key, value) -> line.addAll(List.of("--conf", key + "=" + value)));
    line.addAll(List.of("--class", Job.class.getName(), site.jar().toString()));
    reporting.ifPresent(first -> arguments.add(0, first));
    arguments.stream().map(Job::protect).forEach(line::add);
    return line;
  }

  /** A line as a POSIX shell must be given it. */
  static String quoted(List<String> line) {
    return line.stream()
        .map(
            word -> word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(joining(" "));
  }

  private static void moveToOption(
      List<String> line, String option, Map<String, String> settings, String key) {
    String value = settings.remove(key);
    if (value != null) {
      line.addAll(List.of(option, value));
    }
  }

  private List<String> jobArguments(Shipment shipment) {
    List<String> files = file.files().stream().map(f -> reachable(f.name(), shipment)).toList();
    List<String> arguments = new ArrayList<>(List.of(request.command(), files.get(0)));
    arguments.addAll(Request.pair("--out", out()));
    if (scenario.simulation().initial() instanceof Initial.File population) {
      arguments.addAll(Request.pair("--initial", reachable(population.path(), shipment)));
    }
    arguments.addAll(request.optionsExcept(NOT_PASSED_ON));
    if (request.command().equals("calibrate") && scenario.calibration().isPresent()) {
      String recording = reachable(scenario.calibration().get().file().path(), shipment);
      arguments.addAll(Request.pair("--set", "calibration.file=" + recording));
    }
    scenario
        .controllers()
        .forEach(
            (name, settings) -> {
              if (settings instanceof ControllerSettings.Borrowed borrowed) {
                String path = ConfigUtil.quoteString(reachable(borrowed.path(), shipment));
                arguments.addAll(Request.pair("--set", "controllers." + name + ".from=" + path));
              }
            });
    for (String variation : request.all("--vary")) {
      arguments.addAll(
          Request.pair(
              "--vary", Sweep.withNetworksAt(variation, path -> reachable(path, shipment))));
    }
    return arguments;
  }

  private String reachable(String name, Shipment shipment) {
    return setup.isLocal() || setup.isStandaloneCluster()
        ? new UserFile(name).absoluteName()
        : shipment.add(name);
  }

  private static String jar(String name, Path archiveFolder) {
    if (UserFile.hasScheme(name)) {
      return name;
    }
    if (!Files.isRegularFile(Path.of(name))) {
      throw new InputException("--jars: cannot read " + name + ": no such file");
    }
    return Shipment.plainlyNamed(Path.of(name), archiveFolder).toString();
  }

  private static boolean defaultsToLocalDisk() {
    return "file".equals(FileSystem.getDefaultUri(SparkSessions.hadoopConfiguration()).getScheme());
  }
}
