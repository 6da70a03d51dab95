package dev.kinetic.spark.stage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.Arrays;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** An object store as {@code keys:}. A rename copies and deletes each key, and may die between. */
final class KeyByKeyFileSystem extends DyingFileSystem {
  @Override
  public URI getUri() {
    return URI.create("keys:///");
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (getFileStatus(from).isDirectory()) {
      FileStatus[] entries = listStatus(from);
      Arrays.sort(entries);
      for (FileStatus entry : entries) {
        rename(entry.getPath(), new Path(to, entry.getPath().getName()));
      }
    } else {
      change();
      var key = pathToFile(to).toPath();
      Files.createDirectories(key.getParent());
      // A copy appears whole, and never replaces a key.
      Files.createLink(key, pathToFile(from).toPath());
    }
    return delete(from, true);
  }

  /** Hadoop's own listing fails on a file that another writer takes away meanwhile. */
  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    for (int attempt = 0; attempt < 100 && exists(path); attempt++) {
      try {
        return super.listStatus(path);
      } catch (IOException e) {
        // Look again.
      }
    }
    throw new FileNotFoundException(path.toString());
  }
}
