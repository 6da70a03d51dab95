package dev.kinetic.core;

import dev.kinetic.core.problem.Problem;
import java.util.Map;
import java.util.TreeMap;

/** Problems from a short text of keys, for tests. */
public final class Problems {
  private Problems() {}

  /** Keys as "path = JSON", between semicolons or on lines, with ' for ". They replace defaults. */
  public static Problem of(String text) {
    Map<String, String> keys =
        new TreeMap<>(
            Map.of(
                "model.name", "\"custom\"",
                "model.order", "2",
                "model.dimension", "2",
                "cost.target", "\"consensus\"",
                "cost.control-weight", "0.3"));
    for (String assignment : text.split("[;\n]", -1)) {
      if (!assignment.isBlank()) {
        String[] parts = assignment.split(" = ", 2);
        keys.put(parts[0].strip(), parts[1].replace('\'', '"'));
      }
    }
    return Problem.fromKeys(keys);
  }
}
