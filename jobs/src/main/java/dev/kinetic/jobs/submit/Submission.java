package dev.kinetic.jobs.submit;

import static java.util.stream.Collectors.joining;

import dev.kinetic.core.InputException;
import dev.kinetic.jobs.scenario.ScenarioFile;
import dev.kinetic.spark.input.UserFile;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.SparkSessions;
import dev.kinetic.spark.store.ShippedFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileSystem;

/** Turns a command into a spark-submit line. The scenario is checked here, before any queue. */
final class Submission {
  private static final String MASTER = "spark.master";
  private static final String DEPLOY_MODE = "spark.submit.deployMode";
  private static final String NAME = "spark.app.name";
  private static final String JARS = "spark.jars";
  private static final Set<String> NOT_PASSED_ON =
      Set.of("--master", "--deploy-mode", "--conf", "--jars", "--dry-run", "--out", "--initial");

  private final Request request;
  private final Installation site;
  private final Map<String, String> settings;
  private final ScenarioFile file;
  private final Scenario scenario;

  Submission(Request request, Installation site) {
    this.request = request;
    this.site = site;
    settings = settings(request, site);
    file = request.scenarioFile();
    scenario = file.scenario();
    if (!Set.of("client", "cluster").contains(settings.getOrDefault(DEPLOY_MODE, "client"))) {
      throw new InputException(
          "--deploy-mode is client or cluster, not '" + settings.get(DEPLOY_MODE) + "'");
    }
    if (isLocal() && isClusterMode()) {
      throw new InputException("--deploy-mode cluster needs a cluster; add --master yarn");
    }
  }

  /** The defaults for the chosen master, under the command's own settings. */
  static Map<String, String> settings(Request request, Installation site) {
    Map<String, String> given = new TreeMap<>();
    for (String setting : request.all("--conf")) {
      String[] parts = setting.split("=", 2);
      if (parts.length < 2 || !setting.startsWith("spark.")) {
        throw new InputException(
            "--conf takes spark.key=value, not '" + setting + "'; a scenario's keys take --set");
      }
      given.put(parts[0], parts[1]);
    }
    String master = request.last("--master").orElse(given.getOrDefault(MASTER, site.master()));
    if (!master.matches("yarn|local.*|(spark|k8s|mesos)://.+")) {
      throw new InputException(
          "--master is yarn, local[N] or a URL such as spark://host:7077, not '" + master + "'");
    }
    Map<String, String> all = site.defaults(master.startsWith("local") ? "local" : "yarn");
    all.putAll(given);
    all.put(MASTER, master);
    request.last("--deploy-mode").ifPresent(mode -> all.put(DEPLOY_MODE, mode));
    return all;
  }

  boolean isClusterMode() {
    return "cluster".equals(settings.get(DEPLOY_MODE));
  }

  private boolean isYarn() {
    return "yarn".equals(settings.get(MASTER));
  }

  /** Whether the run folder is on this machine's disk, though other machines must write to it. */
  boolean writesToLocalDisk() {
    return !isLocal() && !UserFile.hasScheme(out()) && defaultsToLocalDisk();
  }

  /** The run folder, in a form that means the same in a container's working directory. */
  String out() {
    String ending = request.command().equals("sweep") ? "-sweep" : "";
    String out = request.last("--out").orElse("runs/" + scenario.name() + ending);
    return UserFile.hasScheme(out) || !defaultsToLocalDisk()
        ? out
        : Path.of(out).toAbsolutePath().normalize().toString();
  }

  /** The program and its arguments. The archive of local files is written into the given folder. */
  List<String> line(Path archiveFolder) {
    Shipment shipment = new Shipment();
    List<String> arguments = jobArguments(shipment);
    List<String> line = new ArrayList<>(List.of(site.sparkSubmit()));
    Map<String, String> rest = new TreeMap<>(settings);
    rest.putIfAbsent(NAME, "kinetic " + request.command() + " " + scenario.name());
    moveToOption(line, "--master", rest, MASTER);
    moveToOption(line, "--deploy-mode", rest, DEPLOY_MODE);
    moveToOption(line, "--name", rest, NAME);
    // An option hides its setting from spark-submit, so the user's own entries must join ours.
    for (String name : request.all("--jars")) {
      rest.merge(JARS, jar(name, archiveFolder), (a, b) -> a + "," + b);
    }
    moveToOption(line, "--jars", rest, JARS);
    if (!shipment.isEmpty()) {
      String key = isYarn() ? "spark.yarn.dist.archives" : "spark.archives";
      String archive = shipment.writeInto(archiveFolder).toUri() + "#" + ShippedFiles.FOLDER;
      rest.merge(key, archive, (a, b) -> a + "," + b);
      moveToOption(line, "--archives", rest, key);
    }
    rest.forEach((key, value) -> line.addAll(List.of("--conf", key + "=" + value)));
    line.addAll(List.of("--class", Job.class.getName(), site.jar().toString()));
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
    return arguments;
  }

  private String reachable(String name, Shipment shipment) {
    return isLocal() ? new UserFile(name).absoluteName() : shipment.add(name);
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

  private boolean isLocal() {
    return settings.getOrDefault(MASTER, "").startsWith("local");
  }

  private boolean defaultsToLocalDisk() {
    return "file"
        .equals(FileSystem.getDefaultUri(SparkSessions.hadoopConfiguration(settings)).getScheme());
  }
}
