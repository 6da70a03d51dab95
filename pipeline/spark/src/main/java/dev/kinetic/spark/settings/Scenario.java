package dev.kinetic.spark.settings;

import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.problem.Uncertainty;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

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
    Optional<CalibrationSettings> calibration,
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

  /** Every controller that the scenario can name: the built-in ones, the networks, and its own. */
  public List<String> controllerNames() {
    return Stream.of(ControllerRegistry.names(), networks.keySet(), controllers.keySet())
        .<String>flatMap(Collection::stream)
        .toList();
  }

  /** What a controller gives, if it is a network, trained here or elsewhere. */
  public Optional<Learns> learns(String controller) {
    return controllers.get(controller) instanceof ControllerSettings.Borrowed borrowed
        ? Optional.of(borrowed.file().network().learns())
        : Optional.ofNullable(networks.get(controller)).map(NetworkSettings::learns);
  }

  /**
   * The keys that define those of these controllers that are named under {@code controllers}. A
   * stored network counts by its content, and not by its place.
   */
  public ResolvedKeys keysOf(Collection<String> names) {
    return keys.under(names.stream().map(name -> "controllers." + name).toArray(String[]::new))
        .without(
            names.stream().map(name -> "controllers." + name + ".from").toArray(String[]::new));
  }

  /** The keys of the model and the cost, on which samples and pair networks depend. */
  public ResolvedKeys pairKeys() {
    return keys.under("model", "cost").without(keysBeyondPairs().toArray(String[]::new));
  }

  /**
   * The parameters that only say where agents start, or what a policy is told. Earlier releases
   * recorded all parameters of a model in formulas, so of those only uncertain ones are among them.
   */
  public List<String> keysBeyondPairs() {
    ResolvedKeys own = keys.under("model", "cost", "observables");
    boolean isWritten = model().name().equals(Formulas.MODEL_NAME);
    return problem.parameters().keySet().stream()
        .filter(name -> !isWritten || uncertain().ranges().containsKey(name))
        .filter(name -> !own.use(name, model()))
        .map(name -> "model.parameters." + name)
        .toList();
  }

  /** The problem's pair law. */
  public Model model() {
    return problem.model();
  }
}
