package dev.kinetic.jobs.results;

import dev.kinetic.jobs.results.ControllerLabel.Role;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.store.Manifest;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * How the simulations among some outputs compare with each other and with the optimum. Only costs
 * under the same {@link Conditions} are ever compared.
 */
public final class Standings {
  /** One controller's simulation. */
  public record Entry(ControllerLabel controller, Manifest manifest, Conditions conditions) {
    public String name() {
      return controller.name();
    }

    public double cost() {
      return manifest.details().path("cost").asDouble(Double.NaN);
    }
  }

  private final List<Entry> entries = new ArrayList<>();
  private final List<Yardstick> yardsticks;
  private final ResolvedKeys networks;

  public Standings(Collection<Manifest> outputs) {
    Map<String, String> keys = new TreeMap<>();
    outputs.forEach(output -> keys.putAll(output.settings().under("networks").values()));
    networks = new ResolvedKeys(keys);
    Outputs.in(Outputs.SIMULATIONS, outputs)
        .forEach(
            (name, manifest) ->
                entries.add(new Entry(label(name), manifest, Conditions.of(manifest))));
    yardsticks =
        outputs.stream()
            .flatMap(output -> Yardstick.of(output).stream())
            .sorted(Comparator.comparing(Yardstick::isMeanField))
            .toList();
  }

  public ControllerLabel label(String controller) {
    return ControllerLabel.of(controller, networks);
  }

  public List<Entry> entries() {
    return entries;
  }

  /** The simulations under these conditions, the cheapest first. */
  public List<Entry> ranking(Conditions conditions) {
    return entries.stream()
        .filter(entry -> entry.conditions.equals(conditions))
        .sorted(Comparator.comparingDouble(Entry::cost))
        .toList();
  }

  /** The cheapest simulation of a role that a simulation can be compared with. */
  public Optional<Entry> rival(Entry entry, Role role) {
    return ranking(entry.conditions).stream()
        .filter(other -> other.controller.role() == role)
        .findFirst();
  }

  /** The optimum under a simulation's conditions, or else the mean field's. */
  public Optional<Yardstick> yardstick(Entry entry) {
    return yardsticks.stream()
        .filter(
            yardstick -> entry.conditions.differences(Conditions.of(yardstick.source())).isEmpty())
        .findFirst();
  }

  /** What a reader of a simulation's cost should be warned of. */
  public List<String> warnings(Entry entry) {
    List<String> warnings = new ArrayList<>();
    List<String> losses =
        Stream.of(Role.UNCONTROLLED, Role.PAIR_LAW)
            .flatMap(role -> loss(entry, role).stream())
            .toList();
    if (entry.controller.role() == Role.POLICY && !losses.isEmpty()) {
      warnings.add(
          "%s costs %s. Look at its learning curve, and train it for longer."
              .formatted(Words.capitalised(entry.controller.description()), Words.list(losses)));
    }
    for (Yardstick yardstick : yardsticks) {
      List<String> differences = entry.conditions.differences(Conditions.of(yardstick.source()));
      if (!yardstick.isMeanField() && !differences.isEmpty()) {
        warnings.add(
            "%s is not compared with the optimum, since they differ in %s."
                .formatted(entry.manifest.output(), Words.brief(differences)));
      }
    }
    return warnings;
  }

  /** Such as "3 times as much as no control", if a simulation is dearer than one of this role. */
  Optional<String> loss(Entry entry, Role role) {
    return rival(entry, role)
        .filter(other -> Words.percentAbove(entry.cost(), other.cost()) >= Words.SAME_COST_PERCENT)
        .map(other -> Words.comparison(entry.cost(), other.cost(), other.controller.description()));
  }
}
