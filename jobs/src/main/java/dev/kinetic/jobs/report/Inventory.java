package dev.kinetic.jobs.report;

import dev.kinetic.jobs.results.Outputs;
import dev.kinetic.jobs.results.Words;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The outputs of a run folder that a scenario's report can show, and what the reader should know
 * about them. A folder may hold any subset of outputs, some of them from earlier settings.
 */
final class Inventory {
  /** Stands for agents from a file, whose content a stage records in place of its name. */
  private static final String FILE = "simulation.initial.file";

  private final Map<String, Manifest> usable = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  Inventory(RunFolder folder, Scenario scenario) {
    List<String> controllers = scenario.controllerNames();
    Comparator<String> byStage =
        Comparator.comparing(output -> place(Outputs.IN_ORDER, group(output)));
    folder.outputs().stream()
        .sorted(byStage.thenComparing(output -> place(controllers, name(output))))
        .forEach(output -> admit(folder, output, scenario));
  }

  /** The usable outputs by name, in the order of the stages. */
  Map<String, Manifest> outputs() {
    return usable;
  }

  Optional<Manifest> find(String output) {
    return Optional.ofNullable(usable.get(output));
  }

  /** The usable outputs of a group such as {@code simulations}, by their own names. */
  Map<String, Manifest> in(String group) {
    return Outputs.in(group, usable.values());
  }

  /** Then the scenario's parameters are only the start of a fit, and not worth a figure. */
  boolean holdsOnlyCalibration() {
    return usable.containsKey(Outputs.CALIBRATION)
        && usable.keySet().stream().allMatch(Inventory::precedesModel);
  }

  List<String> warnings() {
    return warnings;
  }

  private void admit(RunFolder folder, String output, Scenario scenario) {
    Manifest manifest = folder.manifest(output).orElseThrow();
    List<String> damage = folder.damage(output, manifest);
    if (!damage.isEmpty()) {
      warnings.add(output + " is left out, because " + Words.brief(damage) + ".");
      return;
    }
    String[] idle = idleKeys(manifest, scenario);
    ResolvedKeys then = manifest.settings().without(idle);
    ResolvedKeys now = asRecordedBy(manifest, scenario.keys()).without(idle);
    if (precedesModel(output)) {
      // A fit serves the scenario that it started from, and the one that it wrote.
      String[] fitted =
          manifest.details().path("parameters").properties().stream()
              .map(name -> "model.parameters." + name.getKey())
              .toArray(String[]::new);
      then = then.under("model").without(fitted);
      now = now.under("model").without(fitted);
    }
    List<String> problem = changes(then.under("model", "cost"), now.under("model", "cost"));
    if (!problem.isEmpty()) {
      warnings.add(
          output + " is left out, being of another problem: " + Words.brief(problem) + ".");
      return;
    }
    usable.put(output, manifest);
    List<String> changes = changes(then, now);
    if (!changes.isEmpty()) {
      warnings.add(output + " was made with other settings: " + Words.brief(changes) + ".");
    }
    List<String> replaced = folder.changedInputs(manifest);
    if (!replaced.isEmpty()) {
      warnings.add(output + " was made from an earlier " + Words.list(replaced) + ".");
    }
    manifest.warnings().forEach(warning -> warnings.add(output + ": " + warning));
  }

  /** The file's name, and the parameters on whose nominal values an output does not depend. */
  private static String[] idleKeys(Manifest output, Scenario scenario) {
    boolean isOfPairs = !output.settings().values().containsKey("simulation.dt");
    Stream<String> nominal =
        isOfPairs
            ? scenario.keysBeyondPairs().stream()
            : output.settings().under("uncertain").values().keySet().stream()
                .filter(key -> group(output.output()).equals(Outputs.NETWORKS))
                .map(key -> key.replaceFirst("^uncertain", "model.parameters"));
    return Stream.concat(Stream.of(FILE), nominal).toArray(String[]::new);
  }

  /**
   * The scenario's keys that an output would record today. A key may be absent at its default, so
   * these are the ones that it did record, and all of each block that it depends on as a whole.
   */
  private static ResolvedKeys asRecordedBy(Manifest output, ResolvedKeys keys) {
    Map<String, String> recorded = output.settings().values();
    List<String> paths = new ArrayList<>(recorded.keySet());
    if (recorded.containsKey("model.name")) {
      paths.addAll(List.of("model", "cost"));
    }
    if (recorded.containsKey("simulation.dt")) {
      paths.add("simulation.initial");
    }
    if (group(output.output()).equals(Outputs.SIMULATIONS)) {
      paths.add("observables");
    }
    if (output.output().equals(Outputs.ROBUSTNESS)) {
      paths.add("uncertain");
    }
    paths.add(output.output().replace('/', '.'));
    return keys.under(paths.toArray(String[]::new));
  }

  /** Each key that differs, with the value that it had. */
  private static List<String> changes(ResolvedKeys then, ResolvedKeys now) {
    return then.differingFrom(now).stream()
        .map(
            key ->
                Optional.ofNullable(then.values().get(key))
                    .map(value -> key + " = " + Words.shortened(value, 80))
                    .orElse(key + " was not set"))
        .toList();
  }

  private static boolean precedesModel(String output) {
    return output.equals(Outputs.RECORDING) || output.equals(Outputs.CALIBRATION);
  }

  private static int place(List<String> order, String item) {
    return order.contains(item) ? order.indexOf(item) : order.size();
  }

  private static String group(String output) {
    return output.contains("/") ? output.substring(0, output.indexOf('/')) : output;
  }

  private static String name(String output) {
    return output.substring(output.indexOf('/') + 1);
  }
}
