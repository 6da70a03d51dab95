package dev.kinetic.jobs.submit;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.input.UserFile;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Map;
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
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(new UserFile(file.toString()).readText(MAX_SETTINGS_BYTES)));
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException("cannot read " + file + ": " + e.getMessage(), e);
    }
    Map<String, String> settings = new TreeMap<>();
    for (String key : properties.stringPropertyNames()) {
      if (!key.startsWith("spark.")) {
        throw new InputException(file + ": " + key + " is no Spark setting, which starts spark.");
      }
      settings.put(key, properties.getProperty(key).strip());
    }
    return settings;
  }

  String variable(String name) {
    return environment.getOrDefault(name, "");
  }
}
