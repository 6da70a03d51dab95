package dev.kinetic.spark.store;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** Where one output's unpublished work lies: {@code _work/<output>/<kind>-<id>}. */
final class Workspace {
  static final String FOLDER = "_work";

  /** The file in a draft that names its writer, who touches it while alive. */
  static final String WRITER = "writer";

  /** The folder in a draft that becomes the output. */
  static final String FILES = "files";

  static final Duration ABANDONED_AFTER = Duration.ofHours(1);

  /** What an entry of the workspace is. */
  enum Kind {
    /** An output being written. */
    DRAFT,
    /** Checkpoints of one recipe. */
    RESUME,
    /** A whole output, moved aside for its successor. */
    PREVIOUS,
    /** A replaced output, which may still hold files of the user's. */
    REPLACED,
    /** Only Kinetic's files, which nobody needs. */
    TRASH;

    private final String prefix = name().toLowerCase(Locale.ROOT) + "-";
  }

  private final Storage storage;
  private final Path folder;

  Workspace(RunFolder run, String output) {
    storage = run.storage();
    folder =
        run.ownerOf(output).path(FOLDER + "/" + URLEncoder.encode(output, StandardCharsets.UTF_8));
  }

  static List<String> outputsIn(RunFolder run) {
    return run.storage().list(run.path(FOLDER)).stream()
        .filter(FileStatus::isDirectory)
        .map(entry -> URLDecoder.decode(entry.getPath().getName(), StandardCharsets.UTF_8))
        .toList();
  }

  /** A parallel task that finishes may remove the empty {@code _work} as we create a file in it. */
  static void writeInto(Storage storage, Path file, byte[] content) {
    for (int attempt = 1; ; attempt++) {
      try {
        storage.write(file, content);
        return;
      } catch (StorageException e) {
        if (attempt == Storage.RACE_ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  private Path entry(Kind kind, String id) {
    return new Path(folder, kind.prefix + id);
  }

  Path newEntry(Kind kind) {
    return entry(kind, UUID.randomUUID().toString());
  }

  List<FileStatus> entries(Kind kind) {
    return storage.list(folder).stream()
        .filter(entry -> entry.getPath().getName().startsWith(kind.prefix))
        .toList();
  }

  void clearAbandonedDrafts() {
    entries(Kind.DRAFT).stream().filter(this::isAbandoned).forEach(d -> throwAway(d.getPath()));
    entries(Kind.TRASH).forEach(trash -> storage.discard(trash.getPath()));
    removeIfEmpty();
  }

  /** Renames first where that is one step, so that nobody finds half of a draft or a checkpoint. */
  void throwAway(Path entry) {
    Path trash = newEntry(Kind.TRASH);
    if (!Renames.moveFoldersAtOnce(entry)) {
      storage.discard(entry);
    } else if (storage.move(entry, trash)) {
      storage.discard(trash);
    }
  }

  Path resumeFolder(Recipe recipe) {
    return entry(Kind.RESUME, recipe.hash(List.of()));
  }

  void removeIfEmpty() {
    storage.discardIfEmpty(folder);
    storage.discardIfEmpty(folder.getParent());
  }

  private boolean isAbandoned(FileStatus draft) {
    Path writer = new Path(draft.getPath(), WRITER);
    List<FileStatus> found = storage.list(writer);
    long lastSign = (found.isEmpty() ? draft : found.get(0)).getModificationTime();
    return System.currentTimeMillis() - lastSign > ABANDONED_AFTER.toMillis()
        || (!found.isEmpty() && Heartbeat.hasEndedOnThisHost(storage, writer));
  }
}
