package dev.kinetic.spark.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * How a driver on a cluster ended, which it leaves in the run folder for whoever submitted it. Only
 * on YARN does spark-submit's exit code tell.
 *
 * @param message what the command said about its failure, or nothing
 */
public record Receipt(int exitCode, String message) {
  private static final String PREFIX = "receipt-";

  /** A place that no other submission uses, so that an earlier success is never taken for ours. */
  public static Path newPlace(RunFolder run) {
    return run.path(Workspace.FOLDER + "/" + PREFIX + UUID.randomUUID());
  }

  /** Writes this receipt, and clears those that nobody came for. */
  public void leave(Storage storage, Path place) {
    for (FileStatus entry : storage.list(place.getParent())) {
      long age = System.currentTimeMillis() - entry.getModificationTime();
      if (entry.isFile()
          && entry.getPath().getName().startsWith(PREFIX)
          && age > Workspace.ABANDONED_AFTER.toMillis()) {
        storage.discard(entry.getPath());
      }
    }
    Workspace.writeInto(storage, place, (exitCode + "\n" + message).getBytes(UTF_8));
  }

  /** Reads and removes the receipt, if the driver left one. */
  public static Optional<Receipt> collect(Storage storage, Path place) {
    if (!storage.exists(place)) {
      return Optional.empty();
    }
    String[] parts = new String(storage.read(place), UTF_8).split("\n", 2);
    storage.discard(place);
    storage.discardIfEmpty(place.getParent());
    return Optional.of(new Receipt(Integer.parseInt(parts[0]), parts[1]));
  }
}
