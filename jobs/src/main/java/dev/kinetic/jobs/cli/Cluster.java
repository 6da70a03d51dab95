package dev.kinetic.jobs.cli;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.stage.SparkSessions;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The command's Spark session, which starts when it is first asked for. */
final class Cluster {
  private @Nullable SparkSession session;

  /** Whether this JVM is a driver that the cluster manager started. */
  static boolean holdsDriver() {
    return "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  synchronized SparkSession session(String name, Map<String, String> settings) {
    if (session == null) {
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
