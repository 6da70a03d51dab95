package dev.kinetic.spark.settings;

import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.ModelRegistry;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Every key of a scenario, defaults included, as its dotted path and its value in canonical JSON. A
 * stage picks the keys that its output depends on, and the manifest records them.
 */
public record ResolvedKeys(Map<String, String> values) implements Serializable {
  private static final int LONGEST_SHOWN = 80;
  private static final Map<String, String> FORMER_DEFAULTS =
      Map.of("epochs", "300", "patience", "300", "epochs-per-round", "30");

  /** The keys that may hold a formula. Other text, such as a file's name, does not count. */
  private static final Pattern FORMULA_KEY =
      Pattern.compile(
          "(?!model\\.(name|domain)|simulation\\.initial\\.(file|header|columns|where))"
              + "(model|cost|observables|simulation\\.initial)\\..*"
              + "|controllers\\..*\\.formula|networks\\..*\\.sees");

  public ResolvedKeys {
    values = Collections.unmodifiableMap(new TreeMap<>(values));
  }

  /** The keys at or under these paths. */
  public ResolvedKeys under(String... paths) {
    return filter(key -> isUnder(key, paths));
  }

  /** The keys other than those at or under these paths. */
  public ResolvedKeys without(String... paths) {
    return filter(key -> !isUnder(key, paths));
  }

  /**
   * The keys that a population's cost depends on: the problem, the initial law and the time steps.
   * A file's name is none of them, since its agents count by their content.
   */
  public ResolvedKeys conditions() {
    return under(
            "model",
            "cost",
            "simulation.initial",
            "simulation.dt",
            "simulation.steps",
            "simulation.epsilon")
        .without("simulation.initial.file");
  }

  /** The text of each key that may hold formulas. */
  public List<Formula> formulas() {
    return values.entrySet().stream()
        .filter(key -> FORMULA_KEY.matcher(key.getKey()).matches())
        .map(key -> new Formula(key.getKey(), key.getValue().replaceAll("\\\\[nrt]", " ")))
        .toList();
  }

  /** Whether a formula among these keys names a parameter, or a model in Java has it. */
  public boolean use(String parameter, Model model) {
    return formulas().stream().anyMatch(formula -> formula.names(parameter))
        || (!model.name().equals(Formulas.MODEL_NAME)
            && ModelRegistry.find(model.name()).defaultParameters().containsKey(parameter));
  }

  /** The key that records a parameter which only laws use, for one of them. */
  public static String gain(String controller, String parameter) {
    return "controllers." + controller + ".parameters." + parameter;
  }

  /** These keys as a scenario file has them, with each {@link #gain} among the model's. */
  public ResolvedKeys asWritten() {
    Map<String, String> written = new TreeMap<>();
    values.forEach(
        (key, value) ->
            written.put(
                key.replaceFirst("^controllers\\.[^.]+\\.parameters\\.", "model.parameters."),
                value));
    return new ResolvedKeys(written);
  }

  /** These keys and some others, whose values win. */
  public ResolvedKeys with(ResolvedKeys others) {
    Map<String, String> all = new TreeMap<>(values);
    all.putAll(others.values);
    return new ResolvedKeys(all);
  }

  /** These keys as they were stored before a policy's training could be {@code auto}. */
  public ResolvedKeys withDefaultsBeforeFormat3() {
    Map<String, String> former = new TreeMap<>(values);
    former.replaceAll(
        (key, value) ->
            value.equals("\"auto\"")
                ? FORMER_DEFAULTS.getOrDefault(
                    key.replaceFirst("^networks\\..*\\.training\\.", ""), value)
                : value);
    return new ResolvedKeys(former);
  }

  /** The keys, in order, that have another value in {@code other} or that only one side has. */
  public List<String> differingFrom(ResolvedKeys other) {
    return with(other).values.keySet().stream()
        .filter(key -> !Objects.equals(values.get(key), other.values.get(key)))
        .toList();
  }

  /** Each of those, as "key was 1, is now 2". */
  public List<String> changesTo(ResolvedKeys now) {
    return differingFrom(now).stream()
        .map(key -> key + " was " + shown(key) + ", is now " + now.shown(key))
        .toList();
  }

  private String shown(String key) {
    String value = values.getOrDefault(key, "not set");
    return value.length() <= LONGEST_SHOWN ? value : value.substring(0, LONGEST_SHOWN - 3) + "...";
  }

  private ResolvedKeys filter(Predicate<String> keep) {
    Map<String, String> kept = new TreeMap<>(values);
    kept.keySet().removeIf(keep.negate());
    return new ResolvedKeys(kept);
  }

  private static boolean isUnder(String key, String[] paths) {
    return Arrays.stream(paths).anyMatch(path -> key.equals(path) || key.startsWith(path + "."));
  }
}
