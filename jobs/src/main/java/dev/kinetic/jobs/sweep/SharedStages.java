package dev.kinetic.jobs.sweep;

import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.stage.StageRunner;
import dev.kinetic.spark.stage.StageRunner.OnChange;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Runs each distinct stage of a sweep once. An output lies in {@code stages/HASH}, named after its
 * settings and inputs, so it is shared by all runs that need it, and by later sweeps in the folder.
 */
final class SharedStages {
  /** An output, and the folder that holds it, relative to the sweep's. */
  record Placed(String folder, Manifest manifest) {
    String path() {
      return folder + "/" + manifest.output();
    }
  }

  private final StageContext context;
  private final OnChange onChange;
  private final Map<String, Placed> done = new HashMap<>();

  SharedStages(StageContext context, OnChange onChange) {
    this.context = context;
    this.onChange = onChange;
  }

  /** Brings one run's stages up to date, and returns each by the name of its output. */
  Map<String, Placed> run(List<Stage> stages) {
    Map<String, Placed> outputs = new LinkedHashMap<>();
    for (Stage stage : stages) {
      List<Placed> inputs =
          stage.inputs().stream().map(name -> Objects.requireNonNull(outputs.get(name))).toList();
      String former = folderOf(stage, stage.settings().withDefaultsBeforeFormat3(), inputs);
      String own = folderOf(stage, stage.settings(), inputs);
      boolean isStoredAsFormer =
          !former.equals(own)
              && open(former).manifest(stage.output()).filter(old -> old.format() < 3).isPresent();
      String folder = isStoredAsFormer ? former : own;
      outputs.put(stage.output(), done.computeIfAbsent(folder, name -> run(stage, name, inputs)));
    }
    return outputs;
  }

  private static String folderOf(Stage stage, ResolvedKeys settings, List<Placed> inputs) {
    List<String> paths = inputs.stream().map(Placed::path).toList();
    String recipe = List.of(stage.output(), settings.values(), paths).toString();
    return "stages/" + DigestUtils.sha256Hex(recipe).substring(0, 16);
  }

  private Placed run(Stage stage, String folder, List<Placed> inputs) {
    RunFolder view = open(folder);
    for (Placed input : inputs) {
      view = view.borrowing(input.manifest().output(), open(input.folder()));
    }
    return new Placed(folder, new StageRunner(context.in(view), onChange).run(stage));
  }

  private RunFolder open(String folder) {
    return RunFolder.open(context.folder().path(folder).toString(), context.storage().hadoop());
  }
}
