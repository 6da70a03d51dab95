package dev.kinetic.spark.store;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Moves files where a folder cannot move at once. A move that broke off may be made again. */
final class FileByFile {
  /** An object store copies each file, and does several at once as fast as one. */
  private static final int THREADS = 10;

  static final int ATTEMPTS = 3;

  private FileByFile() {}

  /** Moves a file, or all that a folder holds. */
  static void move(Storage storage, Path from, Path to) {
    List<Storage.Found> found = storage.filesUnder(from);
    if (found.size() == 1 && found.get(0).status().getPath().equals(from)) {
      moveFile(storage, from, to);
    } else {
      move(storage, from, to, found.stream().map(Storage.Found::name).toList());
      storage.discard(from);
    }
  }

  /** Moves the named files of one folder to another. One that is there already stays. */
  static void move(Storage storage, Path from, Path to, Collection<String> names) {
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      CompletableFuture.allOf(
              names.stream()
                  .<Runnable>map(
                      name ->
                          () ->
                              moveFile(storage, Storage.child(from, name), Storage.child(to, name)))
                  .map(move -> CompletableFuture.runAsync(move, threads))
                  .toArray(CompletableFuture<?>[]::new))
          .join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException fault ? fault : e;
    } finally {
      threads.shutdown();
    }
  }

  private static void moveFile(Storage storage, Path from, Path to) {
    for (int attempt = 1; ; attempt++) {
      try {
        FileSystem files = storage.fileSystem(from);
        files.mkdirs(to.getParent());
        Renames.unlessTaken(files, from, to);
        return;
      } catch (IOException e) {
        if (!storage.exists(from)) {
          return; // It has moved, or it is lost for good, which the caller's own check finds.
        }
        if (attempt == ATTEMPTS) {
          throw Faults.cannotWrite(to, e);
        }
      }
    }
  }
}
