package dev.kinetic.jobs.submit;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.input.UserFile;
import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;

/**
 * What the submitting machine has: Kinetic's installation and the user's environment.
 *
 * @param master the master to use unless the command names one
 */
record Installation(Path home, Path jar, String master, Map<String, String> environment) {
  private static final int MAX_SETTINGS_BYTES = 1 << 20;

  static Installation fromLauncher() {
    return new Installation(
        Path.of(System.getProperty("kinetic.home", ".")),
        Path.of(System.getProperty("kinetic.jar", "kinetic.jar")),
        System.getProperty("spark.master", "local[*]"),
        System.getenv());
  }

  String sparkSubmit() {
    String spark = variable("SPARK_HOME");
    return spark.isEmpty() ? "spark-submit" : Path.of(spark, "bin", "spark-submit").toString();
  }

  /** Where an archive outlives the command, so that a printed line can use it. */
  Path cache() {
    String cache = variable("XDG_CACHE_HOME");
    String user = environment.getOrDefault("HOME", System.getProperty("user.home"));
    return (cache.isEmpty() ? Path.of(user, ".cache") : Path.of(cache))
        .resolve("kinetic")
        .toAbsolutePath();
  }

  /** The settings in one file of conf/spark, which has the form of spark-defaults.conf. */
  Map<String, String> defaults(String name) {
    Path file = home.resolve("conf/spark/" + name + ".conf");
    Map<String, String> settings = read(file);
    for (String key : settings.keySet()) {
      if (!key.startsWith("spark.")) {
        throw new InputException(file + ": " + key + " is no Spark setting, which starts spark.");
      }
    }
    return settings;
  }

  /** The site's spark-defaults.conf, which spark-submit puts under whatever it is given. */
  Map<String, String> siteDefaults() {
    Optional<Path> folder =
        variable("SPARK_CONF_DIR").isEmpty()
            ? sparkHome().map(spark -> spark.resolve("conf"))
            : Optional.of(Path.of(variable("SPARK_CONF_DIR")));
    return folder
        .map(conf -> conf.resolve("spark-defaults.conf"))
        .filter(Files::isReadable)
        .map(Installation::read)
        .orElse(Map.of());
  }

  /** The lines of conf/spark/java.options. */
  List<String> javaOptions() {
    return text(home.resolve("conf/spark/java.options"))
        .lines()
        .map(String::strip)
        .filter(line -> line.startsWith("-"))
        .toList();
  }

  private Optional<Path> sparkHome() {
    if (!variable("SPARK_HOME").isEmpty()) {
      return Optional.of(Path.of(variable("SPARK_HOME")));
    }
    for (String folder : variable("PATH").split(File.pathSeparator, -1)) {
      try {
        return Optional.of(Path.of(folder, "spark-submit").toRealPath().resolveSibling(".."));
      } catch (IOException e) {
        // It is not in this folder.
      }
    }
    return Optional.empty();
  }

  private static String text(Path file) {
    return new UserFile(file.toString()).readText(MAX_SETTINGS_BYTES);
  }

  private static Map<String, String> read(Path file) {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(text(file)));
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException("cannot read " + file + ": " + e.getMessage(), e);
    }
    Map<String, String> settings = new TreeMap<>();
    for (String key : properties.stringPropertyNames()) {
      settings.put(key, properties.getProperty(key).strip());
    }
    return settings;
  }

  String variable(String name) {
    return environment.getOrDefault(name, "");
  }
}
