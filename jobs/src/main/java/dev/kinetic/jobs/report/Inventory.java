package dev.kinetic.jobs.report;

import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The outputs of a run folder that a scenario's report can show, and what the reader should know
 * about them. A folder may hold any subset of outputs, some of them from earlier settings.
 */
final class Inventory {
  private static final List<String> STAGE_ORDER =
      List.of("population", "samples", "networks", "fit", "simulations", "mean-field");
  private static final int MOST_KEYS_NAMED = 3;

  private final Map<String, Manifest> usable = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  Inventory(RunFolder folder, Scenario scenario) {
    List<String> controllers = new ArrayList<>(List.of("none", "exact"));
    controllers.addAll(scenario.networks().keySet());
    Comparator<String> byStage = Comparator.comparing(output -> place(STAGE_ORDER, group(output)));
    folder.outputs().stream()
        .sorted(byStage.thenComparing(output -> place(controllers, name(output))))
        .forEach(output -> admit(folder, output, scenario.keys()));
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
    Map<String, Manifest> members = new LinkedHashMap<>();
    usable.forEach(
        (output, manifest) -> {
          if (output.startsWith(group + "/")) {
            members.put(name(output), manifest);
          }
        });
    return members;
  }

  List<String> warnings() {
    return warnings;
  }

  private void admit(RunFolder folder, String output, ResolvedKeys keys) {
    Manifest manifest = folder.manifest(output).orElseThrow();
    List<String> damage = folder.damage(output, manifest);
    if (!damage.isEmpty()) {
      warnings.add(output + " is left out, because " + brief(damage) + ".");
      return;
    }
    List<String> otherProblem = changes(manifest.settings().under("model", "cost"), keys);
    if (!otherProblem.isEmpty()) {
      warnings.add(output + " is left out, being of another problem: " + brief(otherProblem) + ".");
      return;
    }
    usable.put(output, manifest);
    List<String> changes = changes(manifest.settings(), keys);
    if (!changes.isEmpty()) {
      warnings.add(output + " was made with other settings: " + brief(changes) + ".");
    }
    List<String> replaced = folder.changedInputs(manifest);
    if (!replaced.isEmpty()) {
      warnings.add(output + " was made from an earlier " + Words.list(replaced) + ".");
    }
    manifest.warnings().forEach(warning -> warnings.add(output + ": " + warning));
  }

  /**
   * A stage may record more than the scenario's keys, so only those that both have are compared.
   */
  private static List<String> changes(ResolvedKeys stored, ResolvedKeys now) {
    return stored.values().entrySet().stream()
        .filter(key -> now.values().containsKey(key.getKey()))
        .filter(key -> !Objects.equals(key.getValue(), now.values().get(key.getKey())))
        .map(key -> key.getKey() + " = " + Words.shortened(key.getValue(), 80))
        .toList();
  }

  private static String brief(List<String> phrases) {
    int more = phrases.size() - MOST_KEYS_NAMED;
    return more <= 0
        ? Words.list(phrases)
        : String.join(", ", phrases.subList(0, MOST_KEYS_NAMED)) + " and " + more + " more";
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
