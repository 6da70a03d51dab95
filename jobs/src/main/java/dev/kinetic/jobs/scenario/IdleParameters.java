package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigRenderOptions;
import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.model.Model;
import dev.kinetic.spark.settings.ResolvedKeys;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds the parameters of a model in formulas that nothing uses, and so change no result. */
final class IdleParameters {
  private IdleParameters() {}

  /** The formulas that stand outside the problem's blocks, before their keys have been read. */
  static List<Formula> formulasBeyondProblem(Section root) {
    Map<String, String> written = new TreeMap<>();
    root.source().block().toConfig().entrySet().stream()
        .filter(key -> key.getKey().matches("(simulation|controllers|networks)\\..*"))
        .forEach(
            key -> written.put(key.getKey(), key.getValue().render(ConfigRenderOptions.concise())));
    return new ResolvedKeys(written).formulas();
  }

  /** Warns of each, once all of the scenario's keys are resolved. */
  static void warn(Section parameters, ResolvedKeys keys, Model model) {
    List<String> used = parameters.keys().stream().filter(name -> keys.use(name, model)).toList();
    for (String name : parameters.keys()) {
      if (!used.contains(name)) {
        parameters.warn(
            name,
            "no formula uses " + name + ", so it has no effect" + Spelling.suggestion(name, used));
      }
    }
  }
}
