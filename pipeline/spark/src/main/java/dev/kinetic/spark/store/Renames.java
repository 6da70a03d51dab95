package dev.kinetic.spark.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.spark.TaskContext;

/** What a rename does on each kind of file system. */
final class Renames {
  private static final List<String> REPLACING = List.of("file", "hdfs");
  private static final List<String> VIEWS_OF_HDFS = List.of("viewfs", "webhdfs", "swebhdfs");

  private Renames() {}

  /** Whether a file can take another's name in one step. */
  static boolean replaceAtOnce(Path file) {
    return REPLACING.contains(file.toUri().getScheme());
  }

  /** Whether a folder moves in one step. Any unknown file system may go key by key, as S3 does. */
  static boolean moveFoldersAtOnce(Path folder) {
    return replaceAtOnce(folder) || VIEWS_OF_HDFS.contains(folder.toUri().getScheme());
  }

  /** FileSystem.rename nests a folder in an existing one, and on a local disk may even copy. */
  static void toFreeName(FileSystem files, Path from, Path to) throws IOException {
    if (!natively(files, from, to, Options.Rename.NONE)) {
      plainly(files, from, to);
      Path nested = Storage.child(to, from.getName());
      if (files.exists(nested) && files.rename(nested, from)) {
        throw new IOException("another writer took the name first");
      }
    }
  }

  /**
   * Where replacing takes two steps, a task does without: killed between them, it would leave
   * nothing of the attempt that won. All attempts write the same rows, so the first file stays.
   */
  static void replace(FileSystem files, Path from, Path to) throws IOException {
    if (natively(files, from, to, Options.Rename.OVERWRITE)) {
      return;
    }
    if (TaskContext.get() == null) {
      files.delete(to, false);
      plainly(files, from, to);
    } else {
      unlessTaken(files, from, to);
    }
  }

  /** Renames a file, or drops it if its twin has the name. After a failure, it may be repeated. */
  static void unlessTaken(FileSystem files, Path from, Path to) throws IOException {
    if (files.exists(to)) {
      files.delete(from, false);
    } else {
      plainly(files, from, to);
    }
  }

  private static boolean natively(FileSystem files, Path from, Path to, Options.Rename option)
      throws IOException {
    if (files instanceof LocalDisk disk) {
      Files.move(
          disk.pathToFile(from).toPath(),
          disk.pathToFile(to).toPath(),
          StandardCopyOption.ATOMIC_MOVE);
      return true;
    }
    if (files instanceof DistributedFileSystem hdfs) {
      hdfs.rename(from, to, option);
      return true;
    }
    return false;
  }

  private static void plainly(FileSystem files, Path from, Path to) throws IOException {
    if (!files.rename(from, to)) {
      throw new IOException("the file system refused to rename " + from);
    }
  }
}
