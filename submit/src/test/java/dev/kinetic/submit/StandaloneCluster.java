package dev.kinetic.submit;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A real standalone master of Spark's with its workers. */
final class StandaloneCluster implements AutoCloseable {
  static final Host LOOPBACK = new Host("127.0.0.1", List.of());

  private static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
  private static final Pattern SHUFFLE_FILE = Pattern.compile("shuffle_(\\d+)_.*");

  private final List<Command> daemons = new ArrayList<>();
  private final Path directory;
  private final SparkHome spark;
  private String url = "";

  /** A machine, with the words that run a program on it. */
  record Host(String address, List<String> entrance) {}

  StandaloneCluster(Path directory, SparkHome spark) throws IOException {
    this.directory = Files.createDirectories(directory);
    this.spark = spark;
    Files.writeString(
        directory.resolve("spark-defaults.conf"),
        """
        spark.driver.extraJavaOptions %1$s
        spark.executor.extraJavaOptions %1$s
        spark.ui.enabled false
        """
            .formatted(QUICK_START));
  }

  /** Starts one worker on loopback, with room for a driver and an executor. */
  void start() throws IOException, InterruptedException {
    start(LOOPBACK, List.of(LOOPBACK), 3);
  }

  void start(Host master, List<Host> workers, int cores) throws IOException, InterruptedException {
    url = daemon(master, "master.Master").awaitLine("Starting Spark master at (\\S+)\\n").group(1);
    for (Host worker : workers) {
      Path work = directory.resolve("work-" + worker.address());
      daemon(worker, "worker.Worker", "--cores=" + cores, "--memory=8g", "--work-dir=" + work, url);
    }
    for (Command worker : daemons.subList(1, daemons.size())) {
      worker.awaitLine("Successfully registered with master");
    }
  }

  String url() {
    return url;
  }

  /** Starts a program on a host, in the environment of the daemons. */
  Command run(Host host, Path folder, List<String> line) throws IOException {
    boolean isSpark4 = spark.jars().stream().anyMatch(jar -> jar.toString().contains("_2.13-"));
    Map<String, String> environment =
        Map.of(
            "JAVA_HOME", System.getProperty("java.home"),
            "SPARK_HOME", spark.path().toString(),
            "SPARK_CONF_DIR", directory.toString(),
            "SPARK_SCALA_VERSION", isSpark4 ? "2.13" : "2.12",
            "SPARK_SUBMIT_OPTS", QUICK_START,
            "OPENBLAS_CORETYPE", Runs.BLAS_KERNELS,
            "SPARK_LOCAL_IP", host.address(),
            "SPARK_LOCAL_HOSTNAME", host.address(),
            "SPARK_LOCAL_DIRS", directory.resolve("scratch/" + host.address()).toString());
    return new Command(
        folder, environment, Stream.concat(host.entrance().stream(), line.stream()).toList());
  }

  /** Waits until a job has come to a shuffle, or has ended. */
  void awaitShuffle(int number, Command job) {
    Command.await(() -> !job.isRunning() || latestShuffle() >= number);
  }

  int latestShuffle() {
    return latestShuffle(directory.resolve("scratch").toFile());
  }

  /** Kills what the first worker runs. */
  void killExecutor() {
    daemons.get(1).children().forEach(ProcessHandle::destroyForcibly);
  }

  @Override
  public void close() {
    daemons.forEach(Command::kill);
  }

  /** Unlike {@link Files#walk}, this does not mind files that vanish. */
  private static int latestShuffle(File entry) {
    Matcher name = SHUFFLE_FILE.matcher(entry.getName());
    return name.matches()
        ? Integer.parseInt(name.group(1))
        : Stream.ofNullable(entry.listFiles())
            .flatMap(Arrays::stream)
            .mapToInt(StandaloneCluster::latestShuffle)
            .max()
            .orElse(-1);
  }

  private Command daemon(Host host, String name, String... arguments) throws IOException {
    List<String> line = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java"));
    line.addAll(List.of(QUICK_START.split(" ", -1)));
    line.add("-Dspark.master.rest.enabled=false");
    line.addAll(List.of("-cp", spark.path() + "/jars/*", "org.apache.spark.deploy." + name));
    line.addAll(List.of("--host", host.address(), "--port", "0", "--webui-port", "0"));
    for (String argument : arguments) {
      line.addAll(List.of(argument.split("=", 2)));
    }
    Command daemon = run(host, directory, line);
    daemons.add(daemon);
    return daemon;
  }
}
