package dev.kinetic.spark.store;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Workspace.Kind;
import java.util.List;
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
 *
 * <p>Where a folder cannot move at once, a {@link Commit} stands in for these steps.
 */
final class Publisher {
  private static final int MOST_ATTEMPTS = 100;

  private final RunFolder run;
  private final String output;
  private final Storage storage;
  private final Workspace workspace;
  private final Path place;

  Publisher(RunFolder run, String output) {
    this.run = run;
    this.output = output;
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
          && pendingCommits().isEmpty()
          && ManifestJson.read(storage, place).isEmpty()) {
        throw new InputException(
            "%s holds %s but no manifest, so Kinetic will not delete it. Move the folder away."
                .formatted(Storage.show(place), file.name()));
      }
    }
  }

  /** Publishes a draft, unless an output is there that may not be replaced: that is returned. */
  Optional<Manifest> publish(Path draft, Predicate<Manifest> mayReplace) {
    Optional<Manifest> kept =
        Renames.moveFoldersAtOnce(place)
            ? rename(new Path(draft, Workspace.FILES), mayReplace)
            : commit(draft, mayReplace);
    requireWhole();
    return kept;
  }

  /** Whether a draft must stay, since it holds what the place still lacks. */
  boolean needs(Path draft) {
    try {
      return new Commit(storage, draft, place).isPending();
    } catch (InputException | StorageException unknown) {
      return true;
    }
  }

  private Optional<Manifest> rename(Path folder, Predicate<Manifest> mayReplace) {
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
    throw contested();
  }

  private Optional<Manifest> commit(Path draft, Predicate<Manifest> mayReplace) {
    Commit ours = new Commit(storage, draft, place);
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      // In this order, a twin's files are never taken for the user's.
      List<Storage.Found> present = storage.filesUnder(place);
      List<Commit> pending = pendingCommits();
      if (!pending.isEmpty()) {
        pending.forEach(Commit::finish);
        continue;
      }
      Optional<Manifest> standing = ManifestJson.read(storage, place);
      if (standing.isPresent() && !mayReplace.test(standing.get())) {
        return standing;
      }
      Set<String> old = namesOf(standing);
      Set<String> wanted = namesOf(ManifestJson.read(storage, new Path(draft, Workspace.FILES)));
      present.stream()
          .filter(file -> wanted.contains(file.name()) && !old.contains(file.name()))
          .forEach(this::keep);
      ours.begin(standing);
      ours.finish();
      return Optional.empty();
    }
    throw contested();
  }

  private List<Commit> pendingCommits() {
    return workspace.entries(Kind.DRAFT).stream()
        .map(draft -> new Commit(storage, draft.getPath(), place))
        .filter(Commit::isPending)
        .toList();
  }

  /** Looks more than once, since another writer may be replacing the output in this instant. */
  private void requireWhole() {
    List<String> damage = List.of();
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      damage =
          run.manifest(output)
              .map(standing -> run.damage(output, standing))
              .orElse(List.of("its manifest is missing"));
      if (damage.isEmpty()) {
        return;
      }
    }
    throw new StorageException(
        "%s did not arrive whole: %s. Run again with --overwrite."
            .formatted(Storage.show(place), damage.get(0)));
  }

  private StorageException contested() {
    return new StorageException(
        "cannot publish " + Storage.show(place) + ": another process is changing it. Run again.");
  }

  private static Set<String> namesOf(Optional<Manifest> output) {
    return output.map(manifest -> manifest.files().keySet()).orElse(Set.of());
  }

  /** Puts back an output whose successor never arrived, and tells whether there was one. */
  boolean restore() {
    return workspace.entries(Kind.PREVIOUS).stream()
        .anyMatch(previous -> storage.move(previous.getPath(), place) || storage.exists(place));
  }

  void recover() {
    pendingCommits().forEach(Commit::finish);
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
    Set<String> ours = namesOf(ManifestJson.read(storage, replaced));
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
