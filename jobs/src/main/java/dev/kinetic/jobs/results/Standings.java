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

    double agents() {
      return manifest.details().path("agents").asDouble(Double.POSITIVE_INFINITY);
    }
  }

  /** The noise of the pairing, which the optimum does not pay for, is mostly less than this. */
  private static final double FAR_ABOVE_PERCENT = 5;

  /** Fewer agents than this are mostly off their law's cost by several percent. */
  private static final int HANDFUL = 500;

  private static final String PAIRING =
      "Most of that is the noise of random pairing, which the optimum does not pay for. Shorten"
          + " simulation.dt, unless single meetings are meant to be so strong.";

  private final Map<String, Manifest> trained;

  private final List<Entry> entries = new ArrayList<>();
  private final List<Yardstick> yardsticks;
  private final ResolvedKeys networks;

  public Standings(Collection<Manifest> outputs) {
    Map<String, String> keys = new TreeMap<>();
    outputs.forEach(
        output -> keys.putAll(output.settings().under("networks", "controllers").values()));
    networks = new ResolvedKeys(keys);
    trained = Outputs.in(Outputs.NETWORKS, outputs);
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

  /** Whether a network or a controller of the scenario's own has this name. */
  boolean isTaken(String name) {
    return label(name).role() != Role.POLICY
        && !networks.under("networks." + name, "controllers." + name).values().isEmpty();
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

  /** What a reader of some simulations' costs should be warned of. */
  public List<String> warnings(List<Entry> simulations) {
    return simulations.stream().flatMap(entry -> warnings(entry).stream()).distinct().toList();
  }

  /** Whether nothing speaks against a policy, in its training or in its simulation. */
  boolean isBeyondDoubt(Entry policy) {
    Manifest network = trained.get(policy.name());
    return faults(policy).isEmpty() && (network == null || network.warnings().isEmpty());
  }

  private List<String> faults(Entry policy) {
    List<String> faults = new ArrayList<>();
    String name = Words.capitalised(policy.controller.description());
    String remedy =
        handicap(policy)
            + "Look at its learning curve. Under networks.%s.training, set more epochs than that shows, or a larger batch-size."
                .formatted(policy.name());
    List<String> losses =
        Stream.of(Role.UNCONTROLLED, Role.PAIR_LAW)
            .flatMap(role -> loss(policy, role).stream())
            .toList();
    if (!losses.isEmpty()) {
      faults.add("%s costs %s. %s".formatted(name, Words.list(losses), remedy));
    }
    yardstick(policy)
        .filter(yardstick -> yardstick.isExceeded(policy, FAR_ABOVE_PERCENT))
        .ifPresent(
            yardstick ->
                faults.add(
                    "%s costs %s. %s"
                        .formatted(
                            name,
                            yardstick.comparison(policy.cost()),
                            yardstick.blamesPairing(policy)
                                ? PAIRING
                                : remedy
                                    + " The gap may also be the noise of random pairing, which a shorter simulation.dt lowers.")));
    return faults;
  }

  /** What a policy was trained under that no training makes up for, as whole sentences. */
  private String handicap(Entry policy) {
    Manifest network = trained.get(policy.name());
    ResolvedKeys keys = network == null ? new ResolvedKeys(Map.of()) : network.settings();
    String sees = "networks." + policy.name() + ".sees";
    return (keys.values().containsKey(sees)
            ? "It may need to see more than " + sees + " lists. "
            : "")
        + (keys.under("uncertain").values().isEmpty()
            ? ""
            : "It serves all of the uncertain ranges, which may cost this much at the nominal values; judge it by the robustness. ");
  }

  List<String> warnings(Entry entry) {
    List<String> warnings =
        new ArrayList<>(entry.controller.role() == Role.POLICY ? faults(entry) : List.of());
    yardstick(entry)
        .filter(yardstick -> entry.agents() < HANDFUL)
        .filter(yardstick -> yardstick.isMeanField() || entry.conditions.population().isEmpty())
        .ifPresent(
            yardstick ->
                warnings.add(
                    "The %s is that of infinitely many agents with this law, and not of the %d that were simulated, who may cost more or less by chance.%s"
                        .formatted(
                            yardstick.name(),
                            (long) entry.agents(),
                            yardstick.isMeanField()
                                ? ""
                                : " Give them by --initial to solve for those very agents.")));
    yardstick(entry)
        .filter(yardstick -> !yardstick.isMeanField() && yardstick.isFromEarlierRelease())
        .ifPresent(
            yardstick ->
                warnings.add(
                    "The optimum is from an earlier release, and is not corrected for the size of its clouds. To find it again, delete the folder optimum."));
    yardstick(entry)
        .filter(unused -> entry.agents() >= HANDFUL)
        .flatMap(yardstick -> yardstick.doubtFrom(entry))
        .ifPresent(warnings::add);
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
