package dev.kinetic.jobs.cli;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.stage.SparkSessions;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The command's Spark session, which starts when it is first asked for. */
final class Cluster {
  private static final String SCRATCH = "spark.local.dir";

  private @Nullable SparkSession session;
  private Map<String, String> settings = Map.of();

  /** Whether this JVM is a driver that the cluster manager started. */
  static boolean holdsDriver() {
    return "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  static boolean holdsYarnDriver() {
    return holdsDriver() && "yarn".equals(System.getProperty("spark.master"));
  }

  /** The disk that Spark's shuffles go to, and what to do when it is full. */
  synchronized String scratch() {
    if (session != null && !session.sparkContext().isLocal()) {
      return "an executor's scratch disk is full (yarn.nodemanager.local-dirs on YARN, and else"
          + " SPARK_LOCAL_DIRS or spark.local.dir). Make room, or use more nodes.";
    }
    String folders =
        Objects.requireNonNullElse(
            System.getenv("SPARK_LOCAL_DIRS"),
            settings.getOrDefault(
                SCRATCH, System.getProperty(SCRATCH, System.getProperty("java.io.tmpdir"))));
    return "the scratch disk of %s is full. Make room, or give --conf %s=FOLDER."
        .formatted(folders, SCRATCH);
  }

  synchronized SparkSession session(String name, Map<String, String> settings) {
    if (session == null) {
      this.settings = settings;
      try {
        session = SparkSessions.start(name, settings);
      } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
        String message = String.valueOf(e.getMessage());
        if (e instanceof IllegalArgumentException || message.contains("Master URL")) {
          throw new InputException("Spark refuses its settings: " + message, e);
        }
        throw e;
      }
    }
    return session;
  }

  synchronized void stop() {
    if (session != null) {
      session.stop();
    }
  }
}
