package dev.kinetic.spark.store;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.settings.ResolvedKeys;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The folder of one run, on any Hadoop file system. It holds outputs, such as {@code samples} and
 * {@code simulations/exact}, each of which exists once its manifest does. It needs no Spark
 * context.
 */
public final class RunFolder {
  private final Storage storage;
  private final Path root;
  private final Map<String, RunFolder> lenders;

  private RunFolder(Storage storage, Path root, Map<String, RunFolder> lenders) {
    this.lenders = lenders;
    this.storage = storage;
    this.root = root;
  }

  /** Opens a folder, which need not exist yet. Nothing is written. */
  public static RunFolder open(String location, Configuration hadoop) {
    Storage storage = new Storage(hadoop);
    try {
      // A colon starts a scheme only before a slash: runs/12:00 and 12:00 are plain names.
      boolean hasScheme = location.matches("(?s)[A-Za-z][A-Za-z0-9+.-]*:/.*");
      boolean plain = hasScheme || location.isEmpty() || location.startsWith("/");
      Path path = new Path(plain ? location : "./" + location);
      FileSystem files = storage.fileSystem(path);
      Path root = files.makeQualified(path);
      if (files.exists(root) && !files.getFileStatus(root).isDirectory()) {
        throw new InputException(location + " is a file, not a run folder");
      }
      return new RunFolder(storage, root, Map.of());
    } catch (IOException | IllegalArgumentException e) {
      throw Faults.cannotRead("the folder '" + location + "'", e);
    }
  }

  /**
   * A view of this folder in which one output is another folder's, as the runs of a sweep share.
   */
  public RunFolder borrowing(String output, RunFolder owner) {
    Map<String, RunFolder> more = new TreeMap<>(lenders);
    more.put(output, owner.ownerOf(output));
    return new RunFolder(storage, root, more);
  }

  /** The folder that really holds an output, or a path within one. */
  RunFolder ownerOf(String relative) {
    return lenders.entrySet().stream()
        .filter(lent -> (relative + "/").startsWith(lent.getKey() + "/"))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(this);
  }

  public Storage storage() {
    return storage;
  }

  public Path root() {
    return root;
  }

  /** The full path of an output, or of anything else in the folder. */
  public Path path(String relative) {
    for (String name : relative.split("/", -1)) {
      if (name.isEmpty() || name.equals(".") || name.equals("..")) {
        throw new InputException("'" + relative + "' cannot name a part of a run folder");
      }
    }
    return Storage.child(ownerOf(relative).root, relative);
  }

  /** An output's manifest, if the output exists. One of a newer format is refused. */
  public Optional<Manifest> manifest(String output) {
    Optional<Manifest> manifest = ManifestJson.read(storage, path(output));
    if (manifest.isEmpty() && new Publisher(this, output).restore()) {
      return ManifestJson.read(storage, path(output));
    }
    return manifest;
  }

  /** The manifest of an output that must exist and have all its files. */
  public Manifest require(String output) {
    Manifest manifest =
        manifest(output)
            .orElseThrow(
                () ->
                    new InputException(
                        this + " has no " + output + " yet. Run the stage that makes it first."));
    List<String> damage = damage(output, manifest);
    if (!damage.isEmpty()) {
      throw new InputException(
          "%s is damaged: %s. Make it again with --overwrite."
              .formatted(Storage.show(path(output)), damage.get(0)));
    }
    return manifest;
  }

  /** The names of all outputs, in alphabetical order. */
  public List<String> outputs() {
    Workspace.outputsIn(this).forEach(output -> new Publisher(this, output).restore());
    Set<String> outputs = new TreeSet<>();
    lenders.keySet().stream().filter(this::hasManifest).forEach(outputs::add);
    for (String name : foldersIn(root)) {
      if (hasManifest(name)) {
        outputs.add(name);
      } else {
        foldersIn(path(name)).stream()
            .map(inner -> name + "/" + inner)
            .filter(this::hasManifest)
            .forEach(outputs::add);
      }
    }
    return List.copyOf(outputs);
  }

  /** The names of the outputs in a group: for {@code networks}, each network's own name. */
  public List<String> outputsIn(String group) {
    return outputs().stream()
        .filter(output -> output.startsWith(group + "/"))
        .map(output -> output.substring(group.length() + 1))
        .toList();
  }

  /** The inputs of an output that have been replaced by different ones since it was made. */
  public List<String> changedInputs(Manifest output) {
    return output.inputs().entrySet().stream()
        .filter(
            input ->
                manifest(input.getKey())
                    .filter(now -> !now.fingerprint().equals(input.getValue()))
                    .isPresent())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The files of an output that are missing or have changed in size, one phrase for each. */
  public List<String> damage(String output, Manifest manifest) {
    Map<String, Long> found = new TreeMap<>();
    storage.filesUnder(path(output)).forEach(f -> found.put(f.name(), f.status().getLen()));
    return manifest.files().entrySet().stream()
        .filter(file -> !file.getValue().equals(found.get(file.getKey())))
        .map(Map.Entry::getKey)
        .map(
            name -> "its file " + name + (found.containsKey(name) ? " was changed" : " is missing"))
        .toList();
  }

  /** The recipe of an output that reads these other outputs as they now are. */
  public Recipe recipe(String output, ResolvedKeys settings, List<String> inputs) {
    Map<String, String> fingerprints = new TreeMap<>();
    inputs.forEach(input -> fingerprints.put(input, require(input).fingerprint()));
    return new Recipe(output, settings, fingerprints);
  }

  /** Starts writing an output. Nothing of it shows until the draft is published. */
  public Draft draft(Recipe recipe) {
    return new Draft(this, recipe);
  }

  /** Finishes or undoes whatever killed writers of this output left half done. */
  public void recover(String output) {
    new Publisher(this, output).recover();
    new Workspace(this, output).clearAbandonedDrafts();
  }

  /** Deletes the checkpoints that a writer left when it was killed just after publishing. */
  public void dropCheckpoints(Recipe published) {
    Workspace workspace = new Workspace(this, published.output());
    workspace.throwAway(workspace.resumeFolder(published));
    workspace.removeIfEmpty();
  }

  /** Creates or replaces a single file, such as the report, which appears whole or not at all. */
  public Path write(String relative, byte[] content) {
    Path file = path(relative);
    storage.write(file, content);
    return file;
  }

  /** The folder as a user would type it. */
  @Override
  public String toString() {
    return Storage.show(root);
  }

  private boolean hasManifest(String output) {
    return storage.exists(new Path(path(output), Manifest.FILE));
  }

  private List<String> foldersIn(Path folder) {
    return storage.list(folder).stream()
        .filter(FileStatus::isDirectory)
        .map(entry -> entry.getPath().getName())
        .filter(name -> !name.equals(Workspace.FOLDER))
        .toList();
  }
}
