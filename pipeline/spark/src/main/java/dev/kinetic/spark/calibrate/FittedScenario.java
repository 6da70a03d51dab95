package dev.kinetic.spark.calibrate;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.kinetic.core.numeric.Interval;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** The user's scenario with the estimates in it, as text that stands alone. */
final class FittedScenario {
  /** The table of the recording's first frame, which lies beside the scenario. */
  static final String FIRST_FRAME = "first-frame";

  private final Map<String, String> keys;

  FittedScenario(Map<String, String> written) {
    keys = new LinkedHashMap<>(written);
  }

  void put(Map<String, Double> estimates, Map<String, Interval> ranges) {
    estimates.forEach(
        (name, estimate) -> {
          String key = name.matches("[\\p{L}\\d_-]+") ? name : TextNode.valueOf(name).toString();
          keys.put("model.parameters." + key, estimate.toString());
          Interval range = ranges.get(name);
          if (range != null) {
            keys.put("uncertain." + key, "[" + range.lower() + ", " + range.upper() + "]");
          }
        });
  }

  /** Where the scenario does not say otherwise, it runs what was fitted: the recorded agents. */
  void startFromRecording(double dt) {
    if (!hasAny("simulation.dt") && !hasAny("simulation.epsilon")) {
      keys.put("simulation.dt", Double.toString(dt));
    }
    if (!hasAny("simulation.initial") && !hasAny("simulation.agents")) {
      keys.put("simulation.initial.file", FIRST_FRAME);
      // A pair that meets by chance has one partner.
      if (!hasAny("simulation.epsilon")) {
        keys.putIfAbsent("simulation.partners", "all");
      }
    }
  }

  String text() {
    return keys.entrySet().stream()
        .map(key -> key.getKey() + " = " + key.getValue() + "\n")
        .collect(
            Collectors.joining(
                "",
                "# Written by `kinetic calibrate`: the estimates, with their 95% intervals under `uncertain`.\n",
                ""));
  }

  private boolean hasAny(String path) {
    return keys.keySet().stream().anyMatch(key -> key.equals(path) || key.startsWith(path + "."));
  }
}
