package dev.kinetic.spark.calibrate;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.kinetic.spark.calibrate.Estimates.Estimate;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The user's scenario with the estimates in it, as text that stands alone. */
final class FittedScenario {
  /** The table of the recording's first frame, which lies beside the scenario. */
  static final String FIRST_FRAME = "first-frame";

  private final Map<String, String> keys;

  FittedScenario(Map<String, String> written) {
    keys = new LinkedHashMap<>(written);
  }

  /** A parameter that is left open gets no range, since no policy could hold across it. */
  void put(Map<String, Estimate> estimates, Set<String> open) {
    estimates.forEach(
        (name, estimate) -> {
          String key = name.matches("[\\p{L}\\d_-]+") ? name : TextNode.valueOf(name).toString();
          keys.put("model.parameters." + key, Double.toString(estimate.value()));
          keys.remove("uncertain." + key);
          if (!open.contains(name)
              && estimate.lower() != null
              && !estimate.lower().equals(estimate.upper())) {
            keys.put("uncertain." + key, "[" + estimate.lower() + ", " + estimate.upper() + "]");
          }
        });
    if (!hasAny("uncertain")) {
      keys.keySet()
          .removeIf(key -> key.startsWith("robustness") || key.matches("networks\\..*\\.risk"));
    }
  }

  /** Where the scenario does not say otherwise, it runs what was fitted: the recorded agents. */
  void startFromRecording(double dt) {
    if (!hasAny("simulation.dt") && !hasAny("simulation.epsilon")) {
      keys.put("simulation.dt", Double.toString(dt));
    }
    if (!hasAny("simulation.initial") && !hasAny("simulation.agents")) {
      keys.put("simulation.initial.file", FIRST_FRAME);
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
