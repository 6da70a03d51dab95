package dev.kinetic.jobs.submit;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.input.UserFile;
import dev.kinetic.spark.store.ShippedFiles;
import dev.kinetic.spark.store.Storage;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The local files that a job reads, packed as one archive. They cannot go one by one, since YARN
 * takes only one file of each base name, and a scenario often includes its namesake.
 */
final class Shipment {
  static final long MAX_BYTES = 1L << 30;

  /** One date for all entries, so that the same files make the same archive. */
  private static final LocalDateTime DATE = LocalDateTime.of(2000, 1, 1, 0, 0);

  private final Map<String, Path> entries = new TreeMap<>();
  private long bytes;

  /** Adds a file or folder if it is local, and returns the name by which the job finds it. */
  String add(String name) {
    if (UserFile.hasScheme(name) && !name.startsWith("file:")) {
      return name;
    }
    Path given =
        Path.of(
            UserFile.hasScheme(name)
                ? new org.apache.hadoop.fs.Path(name).toUri().getPath()
                : name);
    if (!Files.exists(given)) {
      throw new InputException(
          "cannot read " + name + ": no such file. A file on the cluster needs its scheme, hdfs:");
    }
    Path absolute = given.toAbsolutePath().normalize();
    try (Stream<Path> tree = Files.walk(given, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        String path = absolute.resolve(given.relativize(file)).toString();
        entries.put(ShippedFiles.entry(path), file);
        bytes += Files.size(file);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new InputException("cannot read " + name + ": " + e.getMessage(), e);
    }
    if (bytes > MAX_BYTES) {
      throw new InputException(
          name + " is over 1 GiB, too large to copy to every node. Put it on HDFS instead.");
    }
    return ShippedFiles.PREFIX + absolute;
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  /** Writes the archive into a folder, under a name that follows from its content. */
  Path writeInto(Path folder) {
    return store(folder, ".zip", this::pack);
  }

  /** The jar, or a copy of it if its name has a space or the like, on which Spark on YARN fails. */
  static Path plainlyNamed(Path jar, Path folder) {
    return jar.getFileName().toString().matches("[\\w.+-]+")
        ? jar.toAbsolutePath()
        : store(folder, ".jar", out -> Files.copy(jar, out));
  }

  private static Path store(Path folder, String ending, Storage.Content content) {
    try {
      Path unfinished = Files.createTempFile(Files.createDirectories(folder), ".", ".unfinished");
      try {
        MessageDigest digest = DigestUtils.getSha256Digest();
        try (var out = new DigestOutputStream(Files.newOutputStream(unfinished), digest)) {
          content.writeTo(out);
        }
        String name = HexFormat.of().formatHex(digest.digest(), 0, 8) + ending;
        return Files.move(unfinished, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(unfinished);
      }
    } catch (IOException e) {
      throw new InputException("cannot pack the job's files in " + folder + ": " + e, e);
    }
  }

  private void pack(OutputStream out) throws IOException {
    try (var zip = new ZipOutputStream(new BufferedOutputStream(out))) {
      zip.setLevel(Deflater.BEST_SPEED);
      for (Map.Entry<String, Path> file : entries.entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTimeLocal(DATE);
        zip.putNextEntry(entry);
        Files.copy(file.getValue(), zip);
      }
    }
  }
}
