package dev.kinetic.spark.store;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Workspace.Kind;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * Puts a whole folder in an output's place, with no lock. Every step is one atomic rename that
 * fails if its new name is taken, so writers cannot mix, and any process can go on after a killed
 * one:
 *
 * <ol>
 *   <li>The old output, if any, becomes {@code previous}. While the place is empty it may go back.
 *   <li>The new folder takes the place.
 *   <li>{@code previous} becomes {@code replaced}, which never goes back. The user's files move
 *       from it to the new output, and the rest is deleted.
 * </ol>
 */
final class Publisher {
  private static final int MOST_ATTEMPTS = 100;

  private final Storage storage;
  private final Workspace workspace;
  private final Path place;

  Publisher(RunFolder run, String output) {
    storage = run.storage();
    workspace = new Workspace(run, output);
    place = run.path(output);
  }

  /** Refuses a place where publishing would mix our tables with others, or break a link. */
  void checkPlace() {
    if (Storage.isLink(place)) {
      throw new InputException(
          Storage.show(place) + " is a symbolic link, which Kinetic does not replace. Remove it.");
    }
    for (Storage.Found file : storage.filesUnder(place)) {
      Path path = file.status().getPath();
      if (path.equals(place)) {
        throw new InputException(Storage.show(place) + " is a file. Move it away.");
      }
      if (Tables.isPart(path)
          && ManifestJson.read(storage, place).isEmpty()
          && storage.exists(path)
          && ManifestJson.read(storage, place).isEmpty()) {
        throw new InputException(
            "%s holds %s but no manifest, so Kinetic will not delete it. Move the folder away."
                .formatted(Storage.show(place), file.name()));
      }
    }
  }

  /** Publishes the folder, unless an output is there that may not be replaced: that is returned. */
  Optional<Manifest> publish(Path folder, Predicate<Manifest> mayReplace) {
    for (int attempt = 0; attempt < MOST_ATTEMPTS && storage.exists(folder); attempt++) {
      restore();
      Optional<Manifest> standing = ManifestJson.read(storage, place);
      if (standing.isPresent() && !mayReplace.test(standing.get())) {
        return standing;
      }
      Path previous = workspace.newEntry(Kind.PREVIOUS);
      boolean occupied = standing.isPresent() || isFolderWithoutManifest();
      if (occupied
          && storage.move(place, previous)
          && !ManifestJson.read(storage, previous).equals(standing)) {
        continue; // Another writer's output arrived after we looked. It goes back, to be judged.
      }
      if (storage.move(folder, place)) {
        recover();
        return Optional.empty();
      }
    }
    restore();
    throw new StorageException(
        "cannot publish " + Storage.show(place) + ": another process is changing it. Run again.");
  }

  /** Puts back an output whose successor never arrived, and tells whether there was one. */
  boolean restore() {
    return workspace.entries(Kind.PREVIOUS).stream()
        .anyMatch(previous -> storage.move(previous.getPath(), place) || storage.exists(place));
  }

  void recover() {
    restore();
    for (FileStatus previous : workspace.entries(Kind.PREVIOUS)) {
      if (storage.exists(place)) {
        storage.move(previous.getPath(), workspace.newEntry(Kind.REPLACED));
      }
    }
    workspace.entries(Kind.REPLACED).forEach(replaced -> dismantle(replaced.getPath()));
  }

  private boolean isFolderWithoutManifest() {
    return storage.exists(place) && !storage.exists(new Path(place, Manifest.FILE));
  }

  private void dismantle(Path replaced) {
    Set<String> ours =
        ManifestJson.read(storage, replaced).map(m -> m.files().keySet()).orElse(Set.of());
    boolean allKept = true;
    for (Storage.Found file : storage.filesUnder(replaced)) {
      if (!ours.contains(file.name()) && !file.name().equals(Manifest.FILE)) {
        allKept &= keep(file);
      }
    }
    if (allKept) {
      workspace.throwAway(replaced);
    }
  }

  /** Moves a user's file to the new output, under a name that readers skip if its own is taken. */
  private boolean keep(Storage.Found file) {
    Path from = file.status().getPath();
    Path to = Storage.child(place, file.name());
    for (int copy = 1; storage.exists(to); copy++) {
      to = Storage.child(to.getParent(), "_" + from.getName() + ".kept" + copy);
    }
    return storage.exists(place) && storage.move(from, to);
  }
}
