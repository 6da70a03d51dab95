package dev.kinetic.jobs.results;

import dev.kinetic.jobs.results.ControllerLabel.Role;
import dev.kinetic.jobs.results.Standings.Entry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Says that the paper's law is a poor controller for this population, and what does better.
 *
 * @param line what to add to the scenario, or empty if a policy has been simulated
 */
public record Advice(String text, String line) {
  /** The pairing's noise alone can put a good controller a few percent above the optimum. */
  private static final double WELL_ABOVE_PERCENT = 10;

  /** The advice on a simulation, if it is of the paper's law and there is cause. */
  public static Optional<Advice> on(Entry entry, Standings standings) {
    if (entry.controller().role() != Role.PAIR_LAW) {
      return Optional.empty();
    }
    List<String> faults = new ArrayList<>();
    standings.loss(entry, Role.UNCONTROLLED).ifPresent(faults::add);
    standings
        .yardstick(entry)
        .filter(yardstick -> yardstick.isExceeded(entry, WELL_ABOVE_PERCENT))
        .ifPresent(yardstick -> faults.add(yardstick.comparison(entry.cost())));
    if (faults.isEmpty()) {
      return Optional.empty();
    }
    String text =
        "%s costs %s: it is exact for a frozen pair, not for the population."
            .formatted(Words.capitalised(entry.controller().description()), Words.list(faults));
    Optional<Entry> policy = standings.rival(entry, Role.POLICY);
    if (policy.isEmpty()) {
      String remedy = " A policy learns from the population's own cost. End the scenario with:";
      return Optional.of(new Advice(text + remedy, lineThatAddsAPolicy(entry, standings)));
    }
    boolean helps = policy.get().cost() < entry.cost();
    String name = policy.get().controller().description();
    String remedy =
        !helps
            ? ""
            : standings.isBeyondDoubt(policy.get())
                ? " Use " + name + "."
                : " " + Words.capitalised(name) + " costs less, but see its warning.";
    return Optional.of(new Advice(text + remedy, ""));
  }

  /** It names the controllers too, since a scenario that lists them would pass the policy over. */
  private static String lineThatAddsAPolicy(Entry entry, Standings standings) {
    String name = ControllerLabel.POLICY;
    for (int number = 2; standings.isTaken(name); number++) {
      name = ControllerLabel.POLICY + number;
    }
    List<String> controllers = new ArrayList<>();
    standings.ranking(entry.conditions()).stream()
        .map(Entry::controller)
        .sorted(Comparator.comparing(ControllerLabel::role))
        .forEach(controller -> controllers.add(controller.name()));
    controllers.add(name);
    return "networks.%s.learns = %s, simulation.controllers = %s"
        .formatted(name, ControllerLabel.POLICY, controllers);
  }
}
