package dev.kinetic.spark.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/**
 * The submitter's own files, as a job on a cluster sees them. {@code shipped:/home/ada/a.conf} is
 * the entry {@code home/ada/a.conf} of an archive that Spark unpacks for every container, so
 * includes resolve as they did for the submitter. A driver in client mode has no such archive, and
 * reads the files themselves.
 */
public final class ShippedFiles {
  /** What goes before a file's absolute path. */
  public static final String PREFIX = "shipped:";

  /** The name under which the archive must be unpacked in the working directory. */
  public static final String FOLDER = "kinetic-shipped";

  private ShippedFiles() {}

  /** The archive's entry for an absolute path. It is ASCII, whatever a container's locale. */
  public static String entry(String path) {
    return Arrays.stream(path.substring(1).split("/"))
        .map(name -> URLEncoder.encode(name, UTF_8))
        .collect(joining("/"));
  }

  static FileSystem open(Configuration hadoop) throws IOException {
    FileSystem files = new View();
    files.initialize(files.getUri(), hadoop);
    return files;
  }

  private static final class View extends RawLocalFileSystem {
    private final boolean unpacked = new File(FOLDER).isDirectory();

    @Override
    public URI getUri() {
      return URI.create(PREFIX + "///");
    }

    @Override
    public File pathToFile(Path path) {
      String name = path.toUri().getPath();
      return unpacked ? new File(FOLDER, entry(name)) : new File(name);
    }

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
      File file = pathToFile(path);
      if (!file.exists()) {
        throw new FileNotFoundException(path + " does not exist");
      }
      return new FileStatus(file.length(), file.isDirectory(), 1, 0, file.lastModified(), path);
    }

    @Override
    public FileStatus[] listStatus(Path path) throws IOException {
      String[] names = pathToFile(path).list();
      if (names == null) {
        return new FileStatus[] {getFileStatus(path)};
      }
      FileStatus[] entries = new FileStatus[names.length];
      for (int i = 0; i < names.length; i++) {
        String name = unpacked ? URLDecoder.decode(names[i], UTF_8) : names[i];
        entries[i] = getFileStatus(Storage.child(path, name));
      }
      return entries;
    }
  }
}
