package dev.kinetic.spark.stage;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * The local disk as {@code viewfs:}, whose renames are whole. It takes a set number of changes and
 * refuses all later ones. That leaves the files as a full disk would, or a kill -9 at that moment.
 */
class DyingFileSystem extends RawLocalFileSystem {
  static final AtomicInteger CHANGES_LEFT = new AtomicInteger();

  /** Makes it refuse only one change, as a busy server does. */
  static final AtomicBoolean RECOVERS = new AtomicBoolean();

  static void change() throws IOException {
    int left = CHANGES_LEFT.decrementAndGet();
    if (left == -1 || (left < 0 && !RECOVERS.get())) {
      throw new IOException("No space left on device");
    }
  }

  @Override
  public URI getUri() {
    return URI.create("viewfs:///");
  }

  @Override
  public FSDataOutputStream create(
      Path file,
      FsPermission mode,
      boolean replace,
      int buffer,
      short copies,
      long block,
      Progressable progress)
      throws IOException {
    change();
    return super.create(file, mode, replace, buffer, copies, block, progress);
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    change();
    return super.rename(from, to);
  }

  /** Deletes file by file, so that it can die part of the way through a folder. */
  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    if (!exists(path)) {
      return false;
    }
    if (recursive && getFileStatus(path).isDirectory()) {
      for (FileStatus entry : listStatus(path)) {
        delete(entry.getPath(), true);
      }
    }
    change();
    return Files.deleteIfExists(pathToFile(path).toPath());
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
