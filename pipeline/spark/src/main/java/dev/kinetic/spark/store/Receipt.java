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

  /**
   * A place that no other submission uses, so that an earlier success is never taken for ours. In a
   * local folder, a mark beside it shows the driver that it sees the submitter's folder.
   */
  public static Path newPlace(RunFolder run) {
    Path place = run.path(Workspace.FOLDER + "/" + PREFIX + UUID.randomUUID());
    if (isLocal(place)) {
      Workspace.writeInto(run.storage(), markOf(place), new byte[0]);
    }
    return place;
  }

  /** Refuses, on the driver, a local folder that is not the submitter's. */
  public static void requireShared(Storage storage, Path place) {
    if (isLocal(place) && !storage.exists(markOf(place))) {
      String folder = Storage.show(place.getParent().getParent());
      throw TaskFiles.notShared(folder, "the driver's node", "the submitting machine");
    }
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
    storage.discard(markOf(place));
  }

  /** Reads and removes the receipt, if the driver left one. */
  public static Optional<Receipt> collect(Storage storage, Path place) {
    Optional<Receipt> receipt = Optional.empty();
    if (storage.exists(place)) {
      String[] parts = new String(storage.read(place), UTF_8).split("\n", 2);
      receipt = Optional.of(new Receipt(Integer.parseInt(parts[0]), parts[1]));
    }
    storage.discard(place);
    storage.discard(markOf(place));
    storage.discardIfEmpty(place.getParent());
    return receipt;
  }

  private static boolean isLocal(Path place) {
    return "file".equals(place.toUri().getScheme());
  }

  private static Path markOf(Path place) {
    return new Path(place.getParent(), "awaited-" + place.getName());
  }
}
