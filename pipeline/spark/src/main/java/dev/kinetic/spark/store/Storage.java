package dev.kinetic.spark.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/**
 * A Hadoop configuration that tasks can carry, and the file operations that behave the same on
 * every file system. No path is ever read as a glob. {@link Faults} judges what fails.
 */
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1L;

  /** How often to try what another writer's rename may have spoilt. */
  static final int RACE_ATTEMPTS = 10;

  private final HashMap<String, String> properties = new HashMap<>();
  private transient volatile @Nullable Configuration hadoop;
  private volatile TaskFiles.@Nullable Reports reports;

  /** Writes a file's content. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public Storage(Configuration hadoop) {
    this.hadoop = hadoop;
  }

  /** The properties are copied only for a task, since a small run has none. */
  private synchronized void writeObject(ObjectOutputStream out) throws IOException {
    if (properties.isEmpty()) {
      hadoop().forEach(entry -> properties.put(entry.getKey(), entry.getValue()));
    }
    out.defaultWriteObject();
  }

  public Configuration hadoop() {
    Configuration known = hadoop;
    if (known == null) {
      known = new Configuration(false);
      properties.forEach(known::set);
      hadoop = known;
    }
    return known;
  }

  /** The path's file system. On a local disk it writes no checksum files. */
  public FileSystem fileSystem(Path path) throws IOException {
    String scheme = path.toUri().getScheme();
    if (scheme == null) {
      scheme = FileSystem.getDefaultUri(hadoop()).getScheme();
    }
    if (ShippedFiles.PREFIX.equals(scheme + ":")) {
      return ShippedFiles.open(hadoop());
    }
    try {
      return "file".equals(scheme) ? LocalDisk.open(hadoop()) : path.getFileSystem(hadoop());
    } catch (RuntimeException | NoClassDefFoundError e) {
      if (e.getCause() instanceof ClassNotFoundException missing) {
        throw new UnsupportedFileSystemException(
            "give --jars the connector for %s: and its libraries (%s)"
                .formatted(scheme, missing.getMessage()));
      }
      throw e;
    }
  }

  public boolean exists(Path path) {
    try {
      return fileSystem(path).exists(path);
    } catch (IOException e) {
      throw Faults.cannotRead(path, e);
    }
  }

  /** What a folder holds, in order of name. A missing folder holds nothing. */
  public List<FileStatus> list(Path folder) {
    try {
      FileStatus[] entries = fileSystem(folder).listStatus(folder);
      Arrays.sort(entries, Comparator.comparing(entry -> entry.getPath().getName()));
      return List.of(entries);
    } catch (FileNotFoundException e) {
      return List.of();
    } catch (IOException e) {
      throw Faults.cannotRead(folder, e);
    }
  }

  /**
   * Opens a file whose every read throws what {@link Faults#cannotRead} gives, unchecked. So an
   * IOException from a decoder that reads it is about the content.
   */
  public FSDataInputStream open(Path file) {
    try {
      return new FSDataInputStream(new JudgedInput(file, fileSystem(file).open(file)));
    } catch (IOException | FSError e) {
      throw Faults.cannotRead(file, e);
    }
  }

  public byte[] read(Path file) {
    try (InputStream in = open(file)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw Faults.cannotRead(file, e);
    }
  }

  /** Creates or replaces a file, which appears whole or not at all. */
  public void write(Path file, byte[] content) {
    write(file, out -> out.write(content));
  }

  /** Creates or replaces a file, which appears whole or not at all. */
  public void write(Path file, Content content) {
    try (PendingFile pending = new PendingFile(this, file)) {
      try (OutputStream out = pending.stream()) {
        content.writeTo(out);
      }
      pending.finish();
    } catch (IOException | FSError e) {
      throw Faults.cannotWrite(file, e);
    }
  }

  /** Tasks that get this storage from now on report the files that they write. */
  void reportTo(TaskFiles.Reports reports) {
    this.reports = reports;
  }

  void report(Path written) {
    TaskFiles.Reports wanted = reports;
    if (wanted != null && TaskContext.get() != null) {
      wanted.add(written);
    }
  }

  /**
   * Renames a file or folder, and never into a folder that has the new name already.
   *
   * @return false if the new name is taken or the source has gone
   */
  public boolean move(Path from, Path to) {
    // A name may be taken as we rename and free again as we look, so only a lasting fault counts.
    for (int attempt = 1; !exists(to) && exists(from); attempt++) {
      if (!Renames.moveFoldersAtOnce(from)) {
        FileByFile.move(this, from, to);
        return true;
      }
      try {
        FileSystem files = fileSystem(from);
        files.mkdirs(to.getParent());
        Renames.toFreeName(files, from, to);
        return true;
      } catch (IOException e) {
        if (attempt == RACE_ATTEMPTS) {
          throw Faults.cannotWrite(to, e);
        }
      }
    }
    return false;
  }

  /** Deletes a file, or a folder with all that it holds, if it is there. */
  public void delete(Path path) {
    try {
      FileSystem files = fileSystem(path);
      if (!files.delete(path, true) && files.exists(path)) {
        throw new IOException("it could not be deleted");
      }
    } catch (IOException e) {
      throw Faults.cannotWrite(path, e);
    }
  }

  /**
   * Call this before tasks write a table that an earlier run may have left. Where a file cannot be
   * replaced in one step, a task keeps the one that it finds, as another attempt's.
   */
  public void clearForTasks(Path table) {
    if (!Renames.replaceAtOnce(table)) {
      delete(table);
    }
  }

  /** Deletes what is only litter, so that a failure hides no earlier one. */
  void discard(Path path) {
    try {
      fileSystem(path).delete(path, true);
    } catch (IOException e) {
      // The next writer of this output clears it.
    }
  }

  /** Deletes a folder unless it holds something. */
  void discardIfEmpty(Path folder) {
    try {
      FileSystem files = fileSystem(folder);
      if (files instanceof LocalDisk disk) {
        // Hadoop's own delete looks first and then deletes recursively, which is a race.
        Files.deleteIfExists(disk.pathToFile(folder).toPath());
      } else {
        files.delete(folder, false);
      }
    } catch (IOException e) {
      // It is in use.
    }
  }

  /** A file under some folder, with its path from there. A symbolic link counts as a file. */
  record Found(String name, FileStatus status) {}

  List<Found> filesUnder(Path folder) {
    List<Found> found = new ArrayList<>();
    for (FileStatus entry : list(folder)) {
      String name = entry.getPath().getName();
      if (entry.isDirectory() && !isLink(entry.getPath())) {
        filesUnder(entry.getPath())
            .forEach(file -> found.add(new Found(name + "/" + file.name(), file.status())));
      } else {
        found.add(new Found(name, entry));
      }
    }
    return found;
  }

  static boolean isLink(Path path) {
    return "file".equals(path.toUri().getScheme())
        && Files.isSymbolicLink(java.nio.file.Path.of(path.toUri().getPath()));
  }

  /** Resolves a relative path in which a colon is just a character. */
  static Path child(Path folder, String relative) {
    return new Path(folder, new Path(null, null, "./" + relative));
  }

  /** A path as a user would type it. */
  public static String show(Path path) {
    return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
  }
}
