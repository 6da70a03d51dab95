package dev.kinetic.jobs.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kinetic.core.InputException;
import dev.kinetic.jobs.results.Advice;
import dev.kinetic.jobs.results.CostInUse;
import dev.kinetic.jobs.results.Outputs;
import dev.kinetic.jobs.results.Standings;
import dev.kinetic.jobs.results.Standings.Entry;
import dev.kinetic.jobs.results.Yardstick;
import dev.kinetic.jobs.sweep.Sweep;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** The results that some outputs' manifests record, as JSON and as text to read. */
final class Summary {
  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final Standings standings;
  private final List<Entry> simulations;
  private final boolean hasCost;

  Summary(List<Manifest> outputs) {
    this(outputs, outputs, List.of());
  }

  private Summary(List<Manifest> shown, List<Manifest> known, List<String> planned) {
    hasCost = known.stream().anyMatch(output -> usesCost(output, planned));
    standings = new Standings(known);
    boolean showsOptimum = shown.stream().anyMatch(each -> each.output().equals(Outputs.OPTIMUM));
    simulations =
        standings.entries().stream()
            .filter(entry -> showsOptimum || shown.contains(entry.manifest()))
            .toList();
    json.putObject("fit");
    json.putObject("simulations");
    json.putObject("mean_field");
    simulations.forEach(this::add);
    shown.forEach(this::add);
  }

  /** The outputs of one command, set against the optimum and the simulations of their folder. */
  static Summary of(List<Manifest> outputs, RunFolder folder, Scenario scenario) {
    Map<String, Manifest> known = new LinkedHashMap<>();
    outputs.forEach(output -> known.put(output.output(), output));
    for (String name : folder.outputs()) {
      try {
        known.computeIfAbsent(name, other -> folder.manifest(other).orElse(null));
      } catch (InputException damaged) {
        // The command did not need this output, and `summary` reports the damage.
      }
    }
    List<String> planned = new ArrayList<>(scenario.simulation().controllers());
    planned.addAll(scenario.meanField().controllers());
    return new Summary(outputs, List.copyOf(known.values()), planned);
  }

  /** Whether an output has a cost that was asked for, given the controllers still to be run. */
  private static boolean usesCost(Manifest output, Collection<String> planned) {
    JsonNode details = output.details();
    List<String> controllers = new ArrayList<>(planned);
    String name = output.output();
    if (name.equals(Sweep.OUTPUT)) {
      controllers.addAll(details.path("rows").findValuesAsText("controller"));
    } else if (name.equals(Outputs.MEAN_FIELD)) {
      controllers.addAll(Outputs.numbers(details.path("costs")).keySet());
    } else if (name.startsWith(Outputs.SIMULATIONS)) {
      controllers.addAll(Outputs.in(Outputs.SIMULATIONS, List.of(output)).keySet());
    } else {
      // Samples, networks and the optimum all serve a cost.
      return !List.of(Outputs.POPULATION, Outputs.RECORDING, Outputs.CALIBRATION).contains(name);
    }
    // A sweep's settings lack the keys that it varies.
    return CostInUse.by(controllers, output.settings())
        || StreamSupport.stream(details.path("keys").spliterator(), false)
            .anyMatch(key -> key.asText().startsWith("cost"));
  }

  JsonNode json() {
    return json;
  }

  /** A table for each kind of result that there is, and then the advice. */
  List<String> paragraphs() {
    Stream<String> tables =
        Stream.of(
                SummaryTables.estimates(json.path("calibration")),
                SummaryTables.heldOut(json.path("calibration")),
                SummaryTables.fit(json.path("fit")),
                SummaryTables.simulations(simulations, standings, hasCost),
                SummaryTables.observables(json.path("simulations")),
                SummaryTables.optimum(json.path("optimum")),
                hasCost ? SummaryTables.meanField(json.path("mean_field")) : new TextTable(),
                SummaryTables.robustness(json.path("robustness")),
                SummaryTables.sweep(json.path("sweep"), hasCost),
                SummaryTables.sweepObservables(json.path("sweep")))
            .filter(TextTable::hasRows)
            .map(TextTable::toString);
    return Stream.concat(tables, advice().stream()).toList();
  }

  List<String> advice() {
    return simulations.stream()
        .flatMap(entry -> Advice.on(entry, standings).stream())
        .map(advice -> (advice.text().replace(". ", ".\n") + "\n  " + advice.line()).strip())
        .toList();
  }

  /** Those that come of comparing outputs. Each output's own are in its manifest. */
  List<String> warnings() {
    return standings.warnings(simulations);
  }

  private void add(Entry simulation) {
    JsonNode details = simulation.manifest().details();
    ObjectNode row = json.withObject("/simulations").putObject(simulation.name());
    copy(details, row, "cost", "variance");
    row.put("seconds", simulation.manifest().seconds());
    copy(details, row, "agents", "steps");
    standings.yardstick(simulation).ifPresent(yardstick -> add(row, yardstick, simulation));
    if (!details.path("observables").isEmpty()) {
      copy(details, row, "observables");
    }
  }

  private static void add(ObjectNode row, Yardstick yardstick, Entry simulation) {
    String key = yardstick.isMeanField() ? "above_mean_field_percent" : "above_optimum_percent";
    Yardstick.Gap gap = yardstick.gap(simulation);
    row.put(key, Double.isFinite(gap.percent()) ? Double.valueOf(gap.percent()) : null);
    if (gap.hasInterval()) {
      row.put(key + "_lower", gap.lower()).put(key + "_upper", gap.upper());
    }
  }

  private void add(Manifest output) {
    JsonNode details = output.details();
    switch (output.output()) {
      case Outputs.CALIBRATION ->
          copy(
              details,
              json.putObject("calibration"),
              "parameters",
              "held_out_r2",
              "held_out_r2_no_interaction",
              "undetermined",
              "converged");
      case Outputs.FIT -> json.set("fit", details.path("fit"));
      case Outputs.OPTIMUM ->
          copy(details, json.putObject("optimum"), "cost", "cost_lower", "cost_upper");
      case Outputs.MEAN_FIELD -> {
        ObjectNode costs = json.withObject("/mean_field");
        for (var row : details.path("costs").properties()) {
          costs.putObject(row.getKey()).set("cost", row.getValue());
        }
      }
      case Outputs.ROBUSTNESS -> json.set("robustness", details.get("controllers"));
      case Sweep.OUTPUT -> json.set("sweep", details.get("rows"));
      default -> {}
    }
  }

  private static void copy(JsonNode from, ObjectNode to, String... keys) {
    Stream.of(keys).forEach(key -> to.set(key, from.get(key)));
  }
}
