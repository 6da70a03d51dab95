package dev.kinetic.submit;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.deploy.yarn.Client;

/** The cluster's own Spark. */
record SparkHome(Path path) {
  /**
   * The installation that {@code -Dspark.home} names, or else one put together from Maven's jars.
   */
  static SparkHome find(Archive archive, Path directory) throws IOException, URISyntaxException {
    String stock = System.getProperty("spark.home", "");
    if (!stock.isEmpty()) {
      // The link's path has no space, which spark.yarn.jars would not take.
      return new SparkHome(Files.createSymbolicLink(directory, Path.of(stock).toAbsolutePath()));
    }
    Path jars = Files.createDirectories(directory.resolve("jars"));
    Path yarn = Path.of(Client.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    try (Stream<Path> core = Files.list(archive.sparkJars())) {
      for (Path jar : Stream.concat(core, Stream.of(yarn)).toList()) {
        Files.createSymbolicLink(jars.resolve(jar.getFileName()), jar);
      }
    }
    // Maven has Spark's jars but not its scripts.
    Path script = Files.createDirectories(directory.resolve("bin")).resolve("spark-submit");
    Files.writeString(
        script,
        """
        #!/bin/sh
        exec "$JAVA_HOME/bin/java" $SPARK_SUBMIT_OPTS '@%s' \\
          -cp "$HADOOP_CONF_DIR:$SPARK_HOME/jars/*" org.apache.spark.deploy.SparkSubmit "$@"
        """
            .formatted(archive.home().resolve("conf/spark/java.options")));
    Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwxr-xr-x"));
    return new SparkHome(directory);
  }

  List<Path> jars() throws IOException {
    try (Stream<Path> jars = Files.list(path.resolve("jars"))) {
      return jars.toList();
    }
  }
}
