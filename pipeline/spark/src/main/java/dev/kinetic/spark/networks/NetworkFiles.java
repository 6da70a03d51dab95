package dev.kinetic.spark.networks;

import dev.kinetic.core.stored.NetworkFile;
import dev.kinetic.spark.store.Storage;
import java.nio.charset.StandardCharsets;
import org.apache.hadoop.fs.Path;

/** Reads and writes the {@code network.json} of a folder on any Hadoop file system. */
public final class NetworkFiles {
  private NetworkFiles() {}

  public static void write(Storage storage, Path folder, NetworkFile file) {
    storage.write(
        new Path(folder, NetworkFile.NAME), file.toJson().getBytes(StandardCharsets.UTF_8));
  }

  public static NetworkFile read(Storage storage, Path folder) {
    Path file = new Path(folder, NetworkFile.NAME);
    return NetworkFile.parse(
        new String(storage.read(file), StandardCharsets.UTF_8), Storage.show(file));
  }
}
