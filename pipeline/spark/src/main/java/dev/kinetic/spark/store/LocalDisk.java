package dev.kinetic.spark.store;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local file system, with no checksum file beside each file. */
final class LocalDisk extends RawLocalFileSystem {
  static LocalDisk open(Configuration hadoop) throws IOException {
    LocalDisk disk = new LocalDisk();
    disk.initialize(URI.create("file:///"), hadoop);
    return disk;
  }

  /** Leaves permissions to the user's umask. Hadoop would start a chmod process for every file. */
  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
