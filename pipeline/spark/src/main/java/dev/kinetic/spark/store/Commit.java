package dev.kinetic.spark.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kinetic.core.InputException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/**
 * Publishes a draft where a folder cannot move at once. A mark in the draft decides: before it
 * exists the old output is untouched, and afterwards the draft stays until some writer of the
 * output has finished two steps. Each has a mark of its own, and may be repeated.
 *
 * <ol>
 *   <li>The old output's files, which the first mark lists, are deleted, with the manifest first.
 *   <li>The draft's files move to the place, with the manifest last.
 * </ol>
 *
 * @param draft its entry in the workspace
 */
record Commit(Storage storage, Path draft, Path place) {
  private static final String CLEARING = "commit-clearing";
  private static final String MOVING = "commit-moving";

  boolean isPending() {
    // In this order, since the second mark comes before the first goes.
    return storage.exists(mark(CLEARING)) || storage.exists(mark(MOVING));
  }

  void begin(Optional<Manifest> old) {
    List<String> obsolete =
        old.stream()
            .flatMap(it -> Stream.concat(Stream.of(Manifest.FILE), it.files().keySet().stream()))
            .toList();
    storage.write(mark(CLEARING), String.join("\n", obsolete).getBytes(UTF_8));
  }

  /** Tries again after a fault, since its own writer and a twin may both be at it. */
  void finish() {
    for (int attempt = 1; isPending(); attempt++) {
      try {
        takeSteps();
      } catch (InputException | StorageException e) {
        if (attempt >= FileByFile.ATTEMPTS && isPending()) {
          throw e;
        }
      }
    }
  }

  private void takeSteps() {
    if (!storage.exists(mark(MOVING))) {
      clear(new String(storage.read(mark(CLEARING)), UTF_8).lines().toList());
      storage.write(mark(MOVING), new byte[0]);
    }
    storage.delete(mark(CLEARING));
    Path files = new Path(draft, Workspace.FILES);
    Optional<Manifest> manifest = ManifestJson.read(storage, files);
    if (manifest.isPresent()) {
      FileByFile.move(storage, files, place, manifest.get().files().keySet());
      FileByFile.move(storage, files, place, List.of(Manifest.FILE));
    }
    storage.delete(mark(MOVING));
  }

  private void clear(List<String> obsolete) {
    obsolete.forEach(name -> storage.delete(Storage.child(place, name)));
    obsolete.stream()
        .map(name -> Storage.child(place, name).getParent())
        .flatMap(
            folder -> Stream.iterate(folder, it -> it.depth() > place.depth(), Path::getParent))
        .distinct()
        .sorted(Comparator.comparingInt(Path::depth).reversed())
        .forEach(storage::discardIfEmpty);
  }

  private Path mark(String name) {
    return new Path(draft, name);
  }
}
