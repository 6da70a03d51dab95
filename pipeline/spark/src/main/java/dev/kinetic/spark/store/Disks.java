package dev.kinetic.spark.store;

import dev.kinetic.core.InputException;
import java.io.IOException;
import java.util.Locale;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FsStatus;
import org.apache.hadoop.fs.Path;

/** Finds a lack of space before the work that would run into it. */
public final class Disks {
  private Disks() {}

  /**
   * Refuses to write more than there is room for. A file system that does not know, such as an
   * object store, has room for anything.
   *
   * @param what the plural subject of the message, such as "the samples"
   * @throws InputException if the disk is too small even when empty
   * @throws StorageException if it is too full
   */
  public static void requireRoom(Storage storage, Path folder, long bytes, String what) {
    Path existing = folder;
    while (!storage.exists(existing) && !existing.isRoot()) {
      existing = existing.getParent();
    }
    FsStatus disk;
    try {
      FileSystem files = storage.fileSystem(existing);
      disk = files.getStatus(existing);
    } catch (IOException e) {
      throw Faults.cannotRead(existing, e);
    }
    // Some network and FUSE mounts report a size of zero.
    if (disk.getCapacity() > 0 && bytes > disk.getRemaining()) {
      String message =
          "%s need %s, but the disk of %s has %s free of %s. Make room, or give another --out."
              .formatted(
                  what,
                  size(bytes),
                  Storage.show(folder),
                  size(disk.getRemaining()),
                  size(disk.getCapacity()));
      throw bytes > disk.getCapacity()
          ? new InputException(message)
          : new StorageException(message);
    }
  }

  public static String size(long bytes) {
    return bytes < 1e9
        ? String.format(Locale.ROOT, "%.1f MB", bytes / 1e6)
        : String.format(Locale.ROOT, "%,.1f GB", bytes / 1e9);
  }
}
