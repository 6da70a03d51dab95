package dev.kinetic.jobs.results;

import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.ModelKind;
import dev.kinetic.core.model.ModelRegistry;
import dev.kinetic.core.model.Models;
import dev.kinetic.spark.settings.ResolvedKeys;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * Tells a problem of control from a study of the model. Where nothing steers and the cost has its
 * defaults, nobody asked for that cost, and neither the terminal nor the report shows it.
 */
public final class CostInUse {
  private static final String TARGET = "cost.target";
  private static final String WEIGHT = "cost.control-weight";

  private CostInUse() {}

  /**
   * Whether one of these controllers steers, or the keys of a scenario or an output give a cost.
   */
  public static boolean by(Collection<String> controllers, ResolvedKeys keys) {
    return controllers.stream().anyMatch(name -> !name.equals(ControllerRegistry.NONE.name()))
        || isStated(keys);
  }

  private static boolean isStated(ResolvedKeys keys) {
    Map<String, String> values = keys.values();
    String model = values.getOrDefault("model.name", "").replace("\"", "");
    boolean isCustom = model.equals(Formulas.MODEL_NAME);
    // Without the model's jar its defaults are unknown. Other keys are recorded only if they
    // differ.
    if (!(isCustom || Models.names().contains(model))
        || !keys.under("cost").without(TARGET, WEIGHT).values().isEmpty()) {
      return true;
    }
    ModelKind.Defaults usual =
        isCustom ? ModelKind.Defaults.GENERAL : ModelRegistry.find(model).defaults();
    return !numbers(values.getOrDefault(WEIGHT, "")).equals(List.of(usual.controlWeight()))
        || !numbers(values.getOrDefault(TARGET, ""))
            .equals(usual.target().stream().distinct().toList());
  }

  /** The different numbers in a value: none for consensus, and NaN for a formula. */
  private static List<Double> numbers(String json) {
    return json.equals("\"consensus\"")
        ? List.of()
        : Arrays.stream(json.replaceAll("^\\[|]$", "").split(",", -1))
            .map(item -> NumberUtils.toDouble(item, Double.NaN))
            .distinct()
            .toList();
  }
}
