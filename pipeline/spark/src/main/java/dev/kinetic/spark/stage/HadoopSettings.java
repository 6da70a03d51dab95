package dev.kinetic.spark.stage;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Makes a command's {@code spark.hadoop.*} settings system properties while it runs, as
 * spark-submit does. They then reach every file that it opens, from the scenario to the final
 * summary.
 */
public final class HadoopSettings implements AutoCloseable {
  static final String PREFIX = "spark.hadoop.";

  private final Map<String, Optional<String>> earlier = new HashMap<>();

  private HadoopSettings() {}

  public static HadoopSettings apply(Map<String, String> sparkSettings) {
    HadoopSettings applied = new HadoopSettings();
    sparkSettings.forEach(
        (key, value) -> {
          if (key.startsWith(PREFIX)) {
            applied.earlier.put(key, Optional.ofNullable(System.setProperty(key, value)));
          }
        });
    return applied;
  }

  @Override
  public void close() {
    earlier.forEach(
        (key, value) ->
            value.ifPresentOrElse(
                old -> System.setProperty(key, old), () -> System.clearProperty(key)));
  }
}
