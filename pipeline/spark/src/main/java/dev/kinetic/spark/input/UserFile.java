package dev.kinetic.spark.input;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.stage.SparkSessions;
import dev.kinetic.spark.store.Faults;
import dev.kinetic.spark.store.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/**
 * A small file that the driver reads whole: a scenario, pairs or matrices.
 *
 * @param name a local path, or a Hadoop path with its scheme
 */
public record UserFile(String name) {
  private static final Pattern SCHEME = Pattern.compile("(?i)[a-z][a-z0-9+.-]+:/.*");
  private static final Pattern WEB = Pattern.compile("(?i)(https?|s?ftp):/.*");

  public UserFile {
    if (WEB.matcher(name).matches()) {
      throw new InputException(name + " is a URL; download it, and give the file");
    }
    if (name.isBlank() || name.indexOf('\0') >= 0) {
      throw new InputException("\"" + name + "\" is not the name of a file");
    }
  }

  public static boolean hasScheme(String path) {
    return SCHEME.matcher(path).matches();
  }

  /** The file that a path written inside this one stands for. */
  public UserFile sibling(String path) {
    if (hasScheme(path)) {
      return new UserFile(path);
    }
    return new UserFile(
        hasScheme(name)
            ? new Path(new Path(name).getParent(), new Path(null, null, path)).toString()
            : local().resolveSibling(path).toString());
  }

  /** A name that does not depend on the working directory. */
  public String absoluteName() {
    return hasScheme(name) ? name : local().toAbsolutePath().normalize().toString();
  }

  /** The file's text, in whichever Unicode encoding it was saved, with \n between lines. */
  public String readText(int maxBytes) {
    try (InputStream in = open()) {
      byte[] bytes = in.readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw new InputException(name + " is larger than the limit of " + maxBytes + " bytes");
      }
      return TextEncoding.decode(name, bytes);
    } catch (IOException e) {
      throw Faults.cannotRead(name, e);
    }
  }

  InputStream open() throws IOException {
    if (!hasScheme(name)) {
      return Files.newInputStream(local());
    }
    try {
      Path path = new Path(name);
      return new Storage(SparkSessions.hadoopConfiguration()).open(path);
    } catch (IllegalArgumentException e) {
      throw Faults.cannotRead(name, e);
    }
  }

  private java.nio.file.Path local() {
    try {
      return java.nio.file.Path.of(name);
    } catch (InvalidPathException e) {
      throw new InputException("cannot read " + name + ": " + e.getReason(), e);
    }
  }
}
