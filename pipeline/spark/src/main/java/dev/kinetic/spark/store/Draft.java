package dev.kinetic.spark.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kinetic.core.InputException;
import dev.kinetic.spark.store.Workspace.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * The private folder of an output being written. It lives on the driver: tasks get its paths and
 * the {@link Storage}. Closing it throws away whatever was not published, but for the checkpoints.
 */
public final class Draft implements AutoCloseable {
  private final RunFolder run;
  private final Recipe recipe;
  private final Workspace workspace;
  private final Publisher publisher;
  private final Path home;
  private final Path files;
  private final Heartbeat heartbeat;
  private final long startNanos = System.nanoTime();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final ObjectNode details = ManifestJson.JSON.createObjectNode();
  private final Map<String, NamedRows> tables = new HashMap<>();
  private final List<TableWriter> writers = new ArrayList<>();
  private @Nullable TaskFiles taskFiles;

  Draft(RunFolder run, Recipe recipe) {
    this.run = run;
    this.recipe = recipe;
    publisher = new Publisher(run, recipe.output());
    publisher.checkPlace();
    workspace = new Workspace(run, recipe.output());
    home = workspace.newEntry(Kind.DRAFT);
    files = new Path(home, Workspace.FILES);
    heartbeat = startHeartbeat();
  }

  /** The folder that becomes the output. */
  public Path root() {
    return files;
  }

  /** The place of a file or table within the output. */
  public Path path(String relative) {
    return Storage.child(files, relative);
  }

  /** A table within the output, or the output itself for "". It exists once it has a row. */
  public NamedRows table(String name) {
    return tables.computeIfAbsent(name, first -> new NamedRows(columns -> start(name, columns)));
  }

  /**
   * A folder for checkpoints, which may not exist yet. It outlives a killed or failed run, is found
   * again by a run with the same settings and inputs, and goes when the output is published. Two
   * such runs at once share it, so write each file in it whole.
   */
  public Path resumeFolder() {
    return workspace.resumeFolder(recipe);
  }

  /**
   * Call this before the first job. It refuses a folder that the executors do not share, and lets
   * {@link #publish} insist on every file that a task wrote.
   */
  public void expectTasks(JavaSparkContext spark) {
    taskFiles = new TaskFiles(spark, run, files, new Path(home, Workspace.WRITER));
    taskFiles.requireSharedFolder();
  }

  /** Records something that the user should know. It is shown, and kept in the manifest. */
  public void warn(String text) {
    warnings.add(text);
  }

  /** Records a number, text, list, map or record in the manifest's details. */
  public void detail(String key, Object value) {
    details.set(key, ManifestJson.JSON.valueToTree(value));
  }

  /**
   * Makes this draft the output, unless one is there that may not be replaced.
   *
   * @return the manifest of the output that now stands
   */
  public Manifest publish(Predicate<Manifest> mayReplace) {
    writers.forEach(TableWriter::finish);
    Manifest manifest = describe();
    List<String> changed = run.changedInputs(manifest);
    if (!changed.isEmpty()) {
      throw new InputException(
          changed.get(0) + " was replaced while " + recipe.output() + " read it. Run again.");
    }
    ManifestJson.write(run.storage(), files, manifest);
    if (!run.storage().exists(new Path(home, Workspace.WRITER))) {
      throw new StorageException(
          "the draft of " + recipe.output() + " in " + run + " was deleted meanwhile. Run again.");
    }
    if (taskFiles != null) {
      taskFiles.requireAllAmong(manifest.files().keySet());
    }
    Optional<Manifest> kept = publisher.publish(home, mayReplace);
    if (kept.isEmpty() && workspace.entries(Kind.DRAFT).size() == 1) {
      workspace.entries(Kind.RESUME).forEach(resume -> workspace.throwAway(resume.getPath()));
    } else if (recipe.differences(kept.orElse(manifest)).isEmpty()) {
      workspace.throwAway(resumeFolder());
    }
    return kept.orElse(manifest);
  }

  @Override
  public void close() {
    heartbeat.close();
    writers.forEach(TableWriter::close);
    if (!publisher.needs(home)) {
      run.storage().discard(home);
    }
    workspace.removeIfEmpty();
  }

  private TableWriter start(String table, List<Column> columns) {
    Path file = Tables.part(table.isEmpty() ? files : path(table), 0);
    writers.add(Tables.create(run.storage(), file, columns));
    return writers.get(writers.size() - 1);
  }

  private Heartbeat startHeartbeat() {
    try {
      return new Heartbeat(run.storage(), new Path(home, Workspace.WRITER));
    } catch (InputException | StorageException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      String message = "cannot write in " + run + ": " + Faults.reason(cause);
      throw e instanceof StorageException
          ? new StorageException(message, e)
          : new InputException(message, e);
    }
  }

  /**
   * Tables follow from the recipe to the bit, but weights also depend on the number of workers. So
   * the fingerprint covers the recipe and the content of every file that is not a table.
   */
  private Manifest describe() {
    Map<String, Long> sizes = new TreeMap<>();
    List<byte[]> content = new ArrayList<>();
    for (Storage.Found file : run.storage().filesUnder(files)) {
      Path path = file.status().getPath();
      if (PendingFile.isUnfinished(path) || path.getName().matches("\\..*\\.crc|_SUCCESS")) {
        run.storage().discard(path);
      } else {
        sizes.put(file.name(), file.status().getLen());
        if (!Tables.isPart(path)) {
          content.add(run.storage().read(path));
        }
      }
    }
    return new Manifest(
        Manifest.FORMAT,
        Release.version(),
        recipe.output(),
        recipe.hash(content),
        recipe.settings(),
        recipe.inputs(),
        sizes,
        Math.round((System.nanoTime() - startNanos) / 1e6) / 1e3,
        List.copyOf(warnings),
        details);
  }
}
