package dev.kinetic.submit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A real standalone master of Spark's with one worker, on loopback. */
final class StandaloneCluster implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  private final List<Command> daemons = new ArrayList<>();
  private final Path directory;
  private final SparkHome spark;
  private String url = "";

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

  void start() throws IOException, InterruptedException {
    url = daemon("master.Master").awaitLine("Starting Spark master at (\\S+)\\n").group(1);
    daemon(
            "worker.Worker",
            "--cores=3",
            "--memory=8g",
            "--work-dir=" + directory.resolve("work"),
            url)
        .awaitLine("Successfully registered with master");
  }

  String url() {
    return url;
  }

  /** The environment of the daemons, and of a user beside them. */
  Map<String, String> environment() {
    return Map.of(
        "JAVA_HOME", System.getProperty("java.home"),
        "SPARK_HOME", spark.path().toString(),
        "SPARK_CONF_DIR", directory.toString(),
        "SPARK_SCALA_VERSION", "2.12",
        "SPARK_SUBMIT_OPTS", QUICK_START,
        "SPARK_LOCAL_IP", LOOPBACK,
        "SPARK_LOCAL_DIRS", directory.resolve("scratch").toString());
  }

  @Override
  public void close() {
    daemons.forEach(Command::kill);
  }

  private Command daemon(String name, String... arguments) throws IOException {
    List<String> line = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java"));
    line.addAll(List.of(QUICK_START.split(" ", -1)));
    line.addAll(List.of("-cp", spark.path() + "/jars/*", "org.apache.spark.deploy." + name));
    line.addAll(List.of("--host", LOOPBACK, "--port", "0", "--webui-port", "0"));
    for (String argument : arguments) {
      line.addAll(List.of(argument.split("=", 2)));
    }
    Command daemon = new Command(directory, environment(), line);
    daemons.add(daemon);
    return daemon;
  }
}
