package dev.kinetic.spark.stage;

import dev.kinetic.core.InputException;
import dev.kinetic.spark.settings.ControllerSettings;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.Recipe;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.Storage;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;

/** Runs stages: it skips one whose output is up to date, and publishes what the others write. */
public final class StageRunner {
  private static final int MOST_DIFFERENCES_SHOWN = 12;

  /** What to do with a stored output that was made from other settings or inputs. */
  public enum OnChange {
    REFUSE,
    OVERWRITE
  }

  private final StageContext context;
  private final RunFolder folder;
  private final OnChange onChange;

  public StageRunner(StageContext context, OnChange onChange) {
    this.context = context;
    this.folder = context.folder();
    this.onChange = onChange;
  }

  /** Runs the stages in order. Changed settings are refused before any of them starts. */
  public List<Manifest> runAll(List<? extends Stage> stages) {
    for (Stage stage : stages) {
      Optional<Manifest> stored = folder.manifest(stage.output());
      if (stored.isPresent() && onChange == OnChange.REFUSE) {
        refuseAny(stage.output(), guardedChanges(stage, stored.get()));
      }
    }
    return stages.stream().map(this::run).toList();
  }

  /** Brings the stage's output up to date, and returns its manifest. */
  public Manifest run(Stage stage) {
    String output = stage.output();
    folder.recover(output);
    Recipe recipe = folder.recipe(output, stage.settings(), stage.inputs());
    Optional<Manifest> stored = folder.manifest(output);
    if (stored.isPresent()) {
      List<String> differences = differences(recipe, stored.get());
      if (differences.isEmpty()) {
        folder.dropCheckpoints(recipe);
        return announce(stored.get(), "up to date, skipped");
      }
      if (!mayReplace(stage, stored.get())) {
        refuseAny(output, differences);
      }
    }
    context.progress().say(output + ": started");
    try (Draft draft = folder.draft(recipe)) {
      Manifest standing = writeAndPublish(stage, recipe, draft);
      refuseAny(output, recipe.differences(standing));
      return announce(standing, String.format(Locale.ROOT, "done in %.1f s", standing.seconds()));
    } finally {
      context.progress().clear();
    }
  }

  private Manifest writeAndPublish(Stage stage, Recipe recipe, Draft draft) {
    try {
      stage.write(context.writing(draft), draft);
    } catch (Exception failure) { // Spark throws checked exceptions that it does not declare.
      // A twin of this run that finishes first takes the shared checkpoints away.
      Optional<Manifest> twin =
          folder.manifest(stage.output()).filter(other -> differences(recipe, other).isEmpty());
      if (twin.isPresent()) {
        return twin.get();
      }
      throw failure;
    }
    return draft.publish(
        other -> mayReplace(stage, other) && !differences(recipe, other).isEmpty());
  }

  private boolean mayReplace(Stage stage, Manifest stored) {
    return onChange == OnChange.OVERWRITE
        || (stage instanceof Stage.Derived && guardedChanges(stage, stored).isEmpty());
  }

  /** To a derived stage, the controllers that it is given are inputs too. */
  private static List<String> guardedChanges(Stage stage, Manifest stored) {
    return stored.changedKeys(stage.settings()).stream()
        .filter(
            change ->
                !(stage instanceof Stage.Derived
                    && change.matches("(?s)(simulation\\.)?controllers\\b.*")))
        .toList();
  }

  private List<String> differences(Recipe recipe, Manifest stored) {
    List<String> differences = new ArrayList<>(recipe.differences(stored));
    differences.addAll(folder.damage(recipe.output(), stored));
    return differences;
  }

  private void refuseAny(String output, List<String> differences) {
    if (differences.isEmpty()) {
      return;
    }
    String place = Storage.show(folder.path(output));
    StringJoiner message = new StringJoiner("\n");
    message.add(place + " exists, and differs from what this run would write:");
    differences.stream().limit(MOST_DIFFERENCES_SHOWN).forEach(one -> message.add("  " + one));
    if (differences.size() > MOST_DIFFERENCES_SHOWN) {
      message.add("  and " + (differences.size() - MOST_DIFFERENCES_SHOWN) + " more");
    }
    if (output.startsWith("networks/")) {
      message.add(ControllerSettings.Borrowed.advice(place));
    }
    throw new InputException(message + "\nGive --overwrite to replace it, or another --out.");
  }

  private Manifest announce(Manifest manifest, String outcome) {
    context.progress().say(manifest.output() + ": " + outcome);
    manifest.warnings().forEach(w -> context.progress().say(manifest.output() + ": warning: " + w));
    return manifest;
  }
}
