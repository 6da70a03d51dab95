package dev.kinetic.spark.stage;

import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * The local disk as {@code dying:}, which takes a set number of changes and refuses all later ones.
 * That leaves the files as a full disk would, or a kill -9 at that moment.
 */
final class DyingFileSystem extends RawLocalFileSystem {
  static final AtomicInteger CHANGES_LEFT = new AtomicInteger();

  private static void change() throws IOException {
    if (CHANGES_LEFT.decrementAndGet() < 0) {
      throw new IOException("No space left on device");
    }
  }

  @Override
  public URI getUri() {
    return URI.create("dying:///");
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
    return super.delete(path, false);
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
