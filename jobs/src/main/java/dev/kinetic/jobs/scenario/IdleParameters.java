package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigRenderOptions;
import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.ModelRegistry;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.settings.ResolvedKeys;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Finds the parameters of a model in formulas that nothing uses, and so change no result. */
final class IdleParameters {
  /** The keys that may hold a formula. Other text, such as a file's name, does not count. */
  private static final Pattern FORMULA_KEY =
      Pattern.compile(
          "(?!model\\.(name|domain)|simulation\\.initial\\.(file|header|columns|where))"
              + "(model|cost|observables|simulation\\.initial)\\..*"
              + "|controllers\\..*\\.formula|networks\\..*\\.sees");

  private IdleParameters() {}

  /** The formulas that stand outside the problem's blocks, before their keys have been read. */
  static List<Formula> formulasBeyondProblem(Section root) {
    Map<String, String> written = new TreeMap<>();
    root.source().block().toConfig().entrySet().stream()
        .filter(key -> key.getKey().matches("(simulation|controllers|networks)\\..*"))
        .forEach(
            key -> written.put(key.getKey(), key.getValue().render(ConfigRenderOptions.concise())));
    return formulasIn(written);
  }

  static List<Formula> formulasIn(Map<String, String> jsonByKey) {
    return jsonByKey.entrySet().stream()
        .filter(key -> FORMULA_KEY.matcher(key.getKey()).matches())
        .map(key -> new Formula(key.getKey(), key.getValue().replaceAll("\\\\[nrt]", " ")))
        .toList();
  }

  /** Whether a model in Java has this parameter, or a formula among these keys names it. */
  static boolean isUsed(String parameter, Problem problem, ResolvedKeys keys) {
    String model = problem.model().name();
    return isNamedIn(keys, parameter)
        || (!model.equals(Formulas.MODEL_NAME)
            && ModelRegistry.find(model).defaultParameters().containsKey(parameter));
  }

  private static boolean isNamedIn(ResolvedKeys keys, String parameter) {
    return formulasIn(keys.values()).stream().anyMatch(formula -> formula.names(parameter));
  }

  /** Warns of each, once all of the scenario's keys are resolved. */
  static void warn(Section parameters, ResolvedKeys keys) {

    List<String> used = parameters.keys().stream().filter(name -> isNamedIn(keys, name)).toList();
    for (String name : parameters.keys()) {
      if (!used.contains(name)) {
        parameters.warn(
            name,
            "no formula uses " + name + ", so it has no effect" + Spelling.suggestion(name, used));
      }
    }
  }
}
