package dev.kinetic.spark.settings;

import dev.kinetic.core.model.Model;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.problem.Uncertainty;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Everything that a run computes, checked and with its defaults filled in. It stays on the driver.
 *
 * @param name the scenario file's name without its ending
 * @param networks each network's settings under its name, in the order of the file
 * @param controllers the same for those that the scenario names and does not train
 * @param keys the same settings as text, for manifests
 * @param warnings what is allowed in the file, but probably not meant
 */
public record Scenario(
    String name,
    long seed,
    Problem problem,
    SampleSettings samples,
    Map<String, NetworkSettings> networks,
    Map<String, ControllerSettings> controllers,
    SimulationSettings simulation,
    MeanFieldSettings meanField,
    OptimumSettings optimum,
    RobustnessSettings robustness,
    ResolvedKeys keys,
    List<String> warnings) {
  public Scenario {
    networks = Collections.unmodifiableMap(new LinkedHashMap<>(networks));
    controllers = Collections.unmodifiableMap(new LinkedHashMap<>(controllers));
  }

  /** The parameters of which only a range is known. The problem has their nominal values. */
  public Uncertainty uncertain() {
    return robustness.uncertain();
  }

  /** The problem's pair law. */
  public Model model() {
    return problem.model();
  }
}
