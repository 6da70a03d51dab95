package dev.kinetic.jobs.sweep;

import dev.kinetic.core.InputException;
import dev.kinetic.jobs.scenario.ScenarioFile;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * One run of a sweep.
 *
 * @param label every varied key with its value, for messages
 * @param values the value of each varied key but the seed
 */
record Combination(String label, List<String> values, Scenario scenario) {

  /** Every combination, checked, with the last axis changing fastest. */
  static List<Combination> all(ScenarioFile file, List<Axis> axes) {
    double count =
        axes.stream().mapToDouble(axis -> axis.values().size()).reduce(1, (a, b) -> a * b);
    if (count > Sweep.MAX_RUNS) {
      throw new InputException(
          "--vary: a sweep has at most " + Sweep.MAX_RUNS + " combinations, not " + (long) count);
    }
    List<Combination> all = new ArrayList<>();
    Map<ResolvedKeys, String> seen = new HashMap<>();
    for (int index = 0; index < count; index++) {
      Combination next = at(index, (int) count, file, axes);
      // Equal runs would pass for independent seeds, or hide a key that has no effect.
      String twin = seen.put(next.scenario.keys(), next.label);
      if (twin != null) {
        throw new InputException("--vary: " + twin + " and " + next.label + " are the same run");
      }
      all.add(next);
    }
    return all;
  }

  private static Combination at(int index, int count, ScenarioFile base, List<Axis> axes) {
    ScenarioFile file = base;
    StringJoiner label = new StringJoiner(", ");
    List<String> values = new ArrayList<>();
    int stride = count;
    for (Axis axis : axes) {
      stride /= axis.values().size();
      String value = axis.values().get(index / stride % axis.values().size());
      file = file.set("--vary", axis.key() + "=" + value);
      label.add(axis.key() + " = " + value);
      if (!axis.isSeed()) {
        values.add(value);
      }
    }
    return new Combination(label.toString(), List.copyOf(values), file.scenario());
  }
}
