package dev.kinetic.jobs.report;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.jobs.results.Words;
import dev.kinetic.spark.settings.ResolvedKeys;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A fit to a recording.
 *
 * @param results the details of the output's manifest
 */
record CalibrationView(JsonNode results, List<Curve> curves) {
  /** Each point is its place, the recorded value, that value's margin, and the fitted one. */
  record Curve(String kind, String name, List<List<Double>> points) {}

  static CalibrationView read(OutputTables tables) {
    Map<List<String>, Curve> curves = new LinkedHashMap<>();
    tables.forEachRow(
        "curves",
        row ->
            curves
                .computeIfAbsent(
                    List.of(row.getString("kind"), row.getString("name")),
                    key -> new Curve(key.get(0), key.get(1), new ArrayList<>()))
                .points
                .add(
                    List.of(
                        row.getDouble("at"),
                        row.getDouble("recorded"),
                        row.getDouble("margin"),
                        row.getDouble("fitted"))));
    return new CalibrationView(tables.manifest().details(), List.copyOf(curves.values()));
  }

  /** The estimates, as the keys of a scenario. */
  ResolvedKeys parameters() {
    Map<String, String> keys = new LinkedHashMap<>();
    results
        .path("parameters")
        .properties()
        .forEach(
            each ->
                keys.put(
                    "model.parameters." + each.getKey(),
                    Words.number(each.getValue().path("value").asDouble(), 4)));
    return new ResolvedKeys(keys);
  }

  String finding() {
    JsonNode r2 = results.path("held_out_r2");
    JsonNode alone = results.path("held_out_r2_no_interaction");
    if (!results.path("converged").asBoolean()) {
      return "The fit to the recording did not converge.";
    }
    if (!r2.isNumber()) {
      return "The model is fitted to a recording, of which no frames could be held out to test it.";
    }
    return ("On held-out frames of the recording, the fitted model has an R² of "
            + Words.number(r2.asDouble(), 3))
        + (alone.isNumber()
            ? ", against " + Words.number(alone.asDouble(), 3) + " with no interaction."
            : ".");
  }
}
