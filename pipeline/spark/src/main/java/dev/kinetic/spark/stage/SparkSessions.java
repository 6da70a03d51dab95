package dev.kinetic.spark.stage;

import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.sql.SparkSession;

/**
 * Starts Spark. A setting comes from the caller, or else from a system property, which is how
 * spark-submit and the launcher pass theirs, or else from the defaults here.
 */
public final class SparkSessions {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "spark.master", "local[*]",
          // Shuffles carry packed doubles, which do not compress.
          "spark.shuffle.compress", "false",
          "spark.shuffle.spill.compress", "false",
          // Spark reads these only to explain a failed decompression.
          "spark.shuffle.checksum.enabled", "false",
          // A tile is larger than the usual buffer.
          "spark.shuffle.file.buffer", "256k",
          // The bypass writes every byte twice. The sort that replaces it only moves references.
          "spark.shuffle.sort.bypassMergeThreshold", "1",
          // A partition comes from all hosts alike. Tasks that waited for the hosts of the last
          // shuffle would never reach an executor on a new one.
          "spark.shuffle.reduceLocality.enabled", "false",
          "spark.ui.showConsoleProgress", "false");

  private static final Map<String, String> LOCAL_DEFAULTS =
      Map.of(
          "spark.driver.host", "127.0.0.1",
          "spark.driver.bindAddress", "127.0.0.1",
          "spark.ui.enabled", "false");

  private SparkSessions() {}

  /** The running session, or a new one. The settings may include {@code spark.master}. */
  public static SparkSession start(String name, Map<String, String> settings) {
    SparkConf conf = new SparkConf();
    settings.forEach(conf::set);
    conf.setIfMissing("spark.app.name", name);
    DEFAULTS.forEach(conf::setIfMissing);
    // Many sites default to Kryo, which in Spark 3.5 can copy neither records nor ND4J's arrays.
    conf.set("spark.serializer", JavaSerializer.class.getName());
    if (conf.get("spark.master").startsWith("local")) {
      LOCAL_DEFAULTS.forEach(conf::setIfMissing);
    }
    return SparkSession.builder().config(conf).getOrCreate();
  }

  /** The Hadoop configuration of the running command: the site's, under its {@code --conf}. */
  public static Configuration hadoopConfiguration() {
    Configuration hadoop = new Configuration();
    for (String key : System.getProperties().stringPropertyNames()) {
      if (key.startsWith(HadoopSettings.PREFIX)) {
        hadoop.set(key.substring(HadoopSettings.PREFIX.length()), System.getProperty(key));
      }
    }
    return hadoop;
  }
}
