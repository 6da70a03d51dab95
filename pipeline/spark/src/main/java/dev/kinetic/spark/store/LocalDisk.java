package dev.kinetic.spark.store;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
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

  /** Hadoop overlooks a symbolic link whose target is gone, but that is a user's file too. */
  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    try {
      return super.getFileStatus(path);
    } catch (FileNotFoundException e) {
      if (Files.isSymbolicLink(pathToFile(path).toPath())) {
        return new FileStatus(0, false, 1, 0, 0, makeQualified(path));
      }
      throw e;
    }
  }

  @Override
  public boolean exists(Path path) {
    return Files.exists(pathToFile(path).toPath(), LinkOption.NOFOLLOW_LINKS);
  }

  /** Hadoop reports a folder that another writer has just renamed as "permission denied". */
  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    FileStatus status = getFileStatus(path);
    if (!status.isDirectory()) {
      return new FileStatus[] {status};
    }
    List<FileStatus> entries = new ArrayList<>();
    try (DirectoryStream<java.nio.file.Path> names =
        Files.newDirectoryStream(pathToFile(path).toPath())) {
      for (java.nio.file.Path name : names) {
        try {
          entries.add(getFileStatus(Storage.child(path, name.getFileName().toString())));
        } catch (FileNotFoundException e) {
          // It went while we were listing.
        }
      }
    } catch (NoSuchFileException e) {
      throw new FileNotFoundException(path.toString());
    }
    return entries.toArray(FileStatus[]::new);
  }

  /** Hadoop only returns false, which hides whether the disk is full or the path forbidden. */
  @Override
  public boolean mkdirs(Path folder) throws IOException {
    File file = pathToFile(folder);
    if (!file.isDirectory()) {
      Files.createDirectories(file.toPath());
    }
    return true;
  }

  /** Leaves permissions to the user's umask. Hadoop would start a chmod process for every file. */
  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
