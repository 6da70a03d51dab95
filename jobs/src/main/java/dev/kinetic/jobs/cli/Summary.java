package dev.kinetic.jobs.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kinetic.jobs.sweep.Sweep;
import dev.kinetic.spark.meanfield.MeanField;
import dev.kinetic.spark.store.Manifest;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The results that some outputs' manifests record, as JSON and as tables to read. */
final class Summary {
  private static final String SIMULATIONS = "simulations/";

  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final ObjectNode fit = json.putObject("fit");
  private final ObjectNode simulations = json.putObject("simulations");
  private final ObjectNode meanField = json.putObject("mean_field");

  Summary(List<Manifest> outputs) {
    outputs.forEach(this::add);
  }

  JsonNode json() {
    return json;
  }

  /** One table for each kind of result that there is. */
  List<String> tables() {
    return Stream.of(fitTable(), simulationTable(), meanFieldTable(), sweepTable())
        .filter(TextTable::hasRows)
        .map(TextTable::toString)
        .toList();
  }

  private void add(Manifest output) {
    JsonNode details = output.details();
    if (output.output().equals("fit")) {
      details.path("fit").properties().forEach(row -> fit.set(row.getKey(), row.getValue()));
    } else if (output.output().startsWith(SIMULATIONS)) {
      ObjectNode row = simulations.putObject(output.output().substring(SIMULATIONS.length()));
      row.set("cost", details.get("cost"));
      row.set("variance", details.get("variance"));
      row.put("seconds", output.seconds());
      row.set("agents", details.get("agents"));
      row.set("steps", details.get("steps"));
    } else if (output.output().equals(Sweep.OUTPUT)) {
      json.set("sweep", details.get("rows"));
    } else if (output.output().equals(MeanField.OUTPUT)) {
      details
          .path("costs")
          .properties()
          .forEach(row -> meanField.putObject(row.getKey()).set("cost", row.getValue()));
    }
  }

  private TextTable fitTable() {
    TextTable table = new TextTable("network", "r2", "mse", "error %", "linear error %");
    for (var row : fit.properties()) {
      JsonNode scores = row.getValue();
      table.add(
          row.getKey(),
          number("%.6f", scores.path("r2")),
          number("%.3g", scores.path("mse")),
          number("%.3g", scores.path("mre_percent")),
          number("%.3g", scores.path("linear_mre_percent")));
    }
    return table;
  }

  private TextTable simulationTable() {
    TextTable table =
        new TextTable(
            "controller", "agents", "steps", "cost", "vs exact", "final variance", "seconds");
    for (var row : simulations.properties()) {
      JsonNode result = row.getValue();
      table.add(
          row.getKey(),
          String.format(Locale.ROOT, "%,d", result.path("agents").asLong()),
          result.path("steps").asText(),
          number("%.6g", result.path("cost")),
          excess(simulations, row.getKey(), "exact"),
          number("%.4g", result.path("variance")),
          number("%.1f", result.path("seconds")));
    }
    return table;
  }

  private TextTable meanFieldTable() {
    TextTable table = new TextTable("mean field", "cost", "vs optimal");
    for (var row : meanField.properties()) {
      table.add(
          row.getKey(),
          number("%.6g", row.getValue().path("cost")),
          excess(meanField, row.getKey(), "optimal"));
    }
    return table;
  }

  private TextTable sweepTable() {
    List<String> header = new ArrayList<>();
    json.path("sweep").path(0).path("values").fieldNames().forEachRemaining(header::add);
    header.addAll(List.of("controller", "seeds", "mean cost", "95% interval", "final variance"));
    TextTable table = new TextTable(header.toArray(String[]::new));
    for (JsonNode row : json.path("sweep")) {
      List<String> cells = new ArrayList<>();
      row.path("values").forEach(value -> cells.add(value.asText()));
      cells.add(row.path("controller").asText());
      cells.add(row.path("seeds").asText());
      cells.add(number("%.6g", row.path("cost")));
      cells.add(
          row.path("cost_lower").isNumber()
              ? number("%.6g", row.path("cost_lower")) + number(" to %.6g", row.path("cost_upper"))
              : "-");
      cells.add(number("%.4g", row.path("variance")));
      table.add(cells.toArray(String[]::new));
    }
    return table;
  }

  private static String excess(JsonNode rows, String name, String yardstick) {
    double ratio =
        rows.path(name).path("cost").asDouble() / rows.path(yardstick).path("cost").asDouble();
    if (name.equals(yardstick) || !Double.isFinite(ratio)) {
      return "";
    }
    return ratio >= 2
        ? String.format(Locale.ROOT, "%.3g times", ratio)
        : String.format(Locale.ROOT, "%+.3f%%", 100 * (ratio - 1));
  }

  private static String number(String format, JsonNode value) {
    return value.isNumber() ? String.format(Locale.ROOT, format, value.asDouble()) : "-";
  }
}
