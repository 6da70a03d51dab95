package dev.kinetic.jobs.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.problem.Uncertainty;
import dev.kinetic.jobs.results.ControllerLabel.Role;
import dev.kinetic.jobs.results.Outputs;
import dev.kinetic.jobs.results.Standings;
import dev.kinetic.jobs.results.Standings.Entry;
import dev.kinetic.jobs.results.Words;
import dev.kinetic.jobs.results.Yardstick;
import dev.kinetic.spark.settings.MeanFieldSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The tables of a {@link Summary}, most of them from a part of its JSON. */
final class SummaryTables {
  private SummaryTables() {}

  static TextTable estimates(JsonNode calibration) {
    TextTable table = new TextTable();
    for (var row : calibration.path("parameters").properties()) {
      JsonNode estimate = row.getValue();
      table.row("parameter", row.getKey());
      table.put("estimate", number("%.6g", estimate.path("value")));
      table.put("95% interval", interval(estimate.path("lower"), estimate.path("upper")));
    }
    return table;
  }

  static TextTable heldOut(JsonNode calibration) {
    TextTable table = new TextTable();
    if (calibration.path("held_out_r2").isNumber()) {
      table.row("model", "fitted");
      table.put("held-out r2", number("%.4f", calibration.path("held_out_r2")));
      table.row("model", "no interaction");
      table.put("held-out r2", number("%.4f", calibration.path("held_out_r2_no_interaction")));
    }
    return table;
  }

  static TextTable fit(JsonNode networks) {
    TextTable table = new TextTable();
    for (var row : networks.properties()) {
      JsonNode scores = row.getValue();
      table.row("network", row.getKey());
      table.put("r2", number("%.6f", scores.path("r2")));
      table.put("mse", number("%.3g", scores.path("mse")));
      table.put("error %", number("%.3g", scores.path("mre_percent")));
      table.put("linear error %", number("%.3g", scores.path("linear_mre_percent")));
    }
    return table;
  }

  static TextTable simulations(List<Entry> simulations, Standings standings, boolean hasCost) {
    TextTable table = new TextTable();
    for (Entry entry : simulations) {
      JsonNode result = entry.manifest().details();
      table.row("controller", entry.name());
      table.put("agents", format("%,d", result.path("agents").asLong()));
      table.put("steps", result.path("steps").asText());
      table.put("cost", hasCost ? number("%.6g", result.path("cost")) : "");
      putGaps(table, entry, standings);
      table.put(
          "vs " + ControllerRegistry.EXACT.name(),
          standings
              .rival(entry, Role.PAIR_LAW)
              .filter(rival -> !rival.equals(entry))
              .map(rival -> excess(entry.cost(), rival.cost()))
              .orElse(""));
      table.put("final variance", number("%.4g", result.path("variance")));
      table.put("seconds", format("%.1f", entry.manifest().seconds()));
    }
    return table;
  }

  /** A row for each observable, since there may be many more of them than of controllers. */
  static TextTable observables(JsonNode simulations) {
    Map<String, Map<String, JsonNode>> rows = new LinkedHashMap<>();
    for (var simulation : simulations.properties()) {
      for (var value : simulation.getValue().path("observables").properties()) {
        rows.computeIfAbsent(value.getKey(), name -> new LinkedHashMap<>())
            .put(simulation.getKey(), value.getValue());
      }
    }
    TextTable table = new TextTable();
    rows.forEach(
        (name, values) -> {
          table.row("last value of", name);
          values.forEach((controller, value) -> table.put(controller, number("%.6g", value)));
        });
    return table;
  }

  static TextTable optimum(JsonNode optimum) {
    TextTable table = new TextTable();
    if (optimum.has("cost")) {
      table.row("", "optimum");
      table.put("cost", number("%.6g", optimum.path("cost")));
      table.put("95% interval", interval(optimum.path("cost_lower"), optimum.path("cost_upper")));
    }
    return table;
  }

  static TextTable meanField(JsonNode controllers) {
    String optimal = MeanFieldSettings.OPTIMAL;
    double least = controllers.path(optimal).path("cost").asDouble(Double.NaN);
    TextTable table = new TextTable();
    for (var row : controllers.properties()) {
      JsonNode cost = row.getValue().path("cost");
      table.row("mean field", row.getKey());
      table.put("cost", number("%.6g", cost));
      table.put(
          "vs " + optimal, row.getKey().equals(optimal) ? "" : excess(cost.asDouble(), least));
    }
    return table;
  }

  static TextTable robustness(JsonNode controllers) {
    TextTable table = new TextTable();
    for (var row : controllers.properties()) {
      JsonNode result = row.getValue();
      int diverged = result.path("diverged").asInt();
      table.row("robustness", row.getKey());
      table.put("mean cost", number("%.6g", result.path("mean")));
      table.put(
          "worst cost",
          diverged > 0
              ? Words.count(diverged, "draw") + " diverged"
              : number("%.6g", result.path("worst")));
      table.put("worst at", Uncertainty.describe(Outputs.numbers(result.path("worst_at"))));
    }
    return table;
  }

  static TextTable sweep(JsonNode rows, boolean hasCost) {
    TextTable table = new TextTable();
    for (JsonNode row : rows) {
      startCombination(table, row);
      if (hasCost) {
        table.put("mean cost", number("%.6g", row.path("cost")));
        table.put("95% interval", interval(row.path("cost_lower"), row.path("cost_upper")));
      }
      table.put("final variance", number("%.4g", row.path("variance")));
    }
    return table;
  }

  static TextTable sweepObservables(JsonNode rows) {
    TextTable table = new TextTable();
    for (JsonNode row : rows) {
      for (var observable : row.path("observables").properties()) {
        String name = observable.getKey();
        startCombination(table, row);
        table.put("observable", name);
        table.put("mean last value", number("%.6g", observable.getValue()));
        table.put(
            "95% interval",
            interval(
                row.path("observables_lower").path(name),
                row.path("observables_upper").path(name)));
      }
    }
    return table;
  }

  private static void startCombination(TextTable table, JsonNode row) {
    table.row();
    row.path("values")
        .properties()
        .forEach(key -> table.put(key.getKey(), key.getValue().asText()));
    table.put("controller", row.path("controller").asText());
    table.put("seeds", row.path("seeds").asText());
  }

  /** Every row puts every column, so that they keep their place whichever row fills them first. */
  private static void putGaps(TextTable table, Entry entry, Standings standings) {
    List<String> headings = new ArrayList<>();
    for (Entry other : standings.entries()) {
      standings.yardstick(other).ifPresent(each -> headings.add("above " + each.name()));
    }
    headings.add("95% interval");
    headings.forEach(heading -> table.put(heading, ""));
    standings.yardstick(entry).ifPresent(yardstick -> putGap(table, entry, yardstick));
  }

  private static void putGap(TextTable table, Entry entry, Yardstick yardstick) {
    Yardstick.Gap gap = yardstick.gap(entry);
    table.put("above " + yardstick.name(), percent(gap.percent()));
    if (gap.hasInterval()) {
      table.put("95% interval", percent(gap.lower()) + " to " + percent(gap.upper()));
    }
  }

  private static String percent(double percent) {
    String format = Math.abs(percent) < 100 ? "%+.2f%%" : "%+,.0f%%";
    return Double.isFinite(percent) ? format(format, percent) : "-";
  }

  private static String excess(double cost, double reference) {
    double percent = Words.percentAbove(cost, reference);
    if (!Double.isFinite(percent)) {
      return "";
    }
    return percent >= 100 && reference > 0
        ? format("%.3g times", cost / reference)
        : format("%+.3f%%", percent);
  }

  private static String interval(JsonNode lower, JsonNode upper) {
    return lower.isNumber() ? number("%.6g", lower) + number(" to %.6g", upper) : "-";
  }

  private static String number(String format, JsonNode value) {
    return value.isNumber() ? format(format, value.asDouble()) : "-";
  }

  private static String format(String format, Object value) {
    return String.format(Locale.ROOT, format, value);
  }
}
