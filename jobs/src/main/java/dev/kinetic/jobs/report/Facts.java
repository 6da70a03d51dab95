package dev.kinetic.jobs.report;

import dev.kinetic.core.formula.Formulas;
import dev.kinetic.jobs.results.Words;
import dev.kinetic.spark.settings.ResolvedKeys;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a page says of what was run: short phrases under its headline, and every key at its end.
 *
 * @param keys those of a scenario, or those that all runs of a sweep share
 */
record Facts(ResolvedKeys keys, Aim aim) {
  private static final String PARAMETERS = "model.parameters";
  private static final int LONGEST = 80;
  private static final int LONGEST_SETTING = 2000;

  Facts {
    keys = keys.asWritten();
  }

  Map<String, String> settings() {
    Map<String, String> settings = new LinkedHashMap<>(keys.values());
    settings.replaceAll((key, value) -> Words.shortened(value, LONGEST_SETTING));
    return settings;
  }

  /** The sizes come from the tables, which may have been made with other settings than today's. */
  List<String> ofRun(List<SimulationView> simulations) {
    return around(
        simulations.stream()
            .flatMap(
                view ->
                    Stream.of(
                        Words.count(view.agents(), "agent"),
                        Words.count(view.ending().steps(), "step")
                            + " to t = "
                            + Words.number(view.time().get(view.time().size() - 1), 6)))
            .distinct()
            .toList());
  }

  List<String> ofSweep() {
    List<String> sizes = new ArrayList<>();
    count("simulation.agents", "agent").ifPresent(sizes::add);
    add(sizes, "agents from ", "simulation.initial.file");
    count("simulation.steps", "step").ifPresent(sizes::add);
    add(sizes, "time step ", "simulation.dt");
    return around(sizes);
  }

  /** The model, then these sizes, and then the cost. */
  private List<String> around(List<String> sizes) {
    List<String> facts = new ArrayList<>();
    text("model.name")
        .filter(model -> !model.equals(Formulas.MODEL_NAME))
        .ifPresent(model -> facts.add(model + " model"));
    Stream.concat(Formulas.TERMS.stream(), Stream.of("force", "noise", "actuation"))
        .forEach(term -> add(facts, term + " = ", "model." + term));
    List<String> parameters = new ArrayList<>();
    for (String key : keys.under(PARAMETERS).values().keySet()) {
      text(key)
          .filter(unused -> !key.equals(PARAMETERS))
          .ifPresent(
              value -> parameters.add(key.substring(PARAMETERS.length() + 1) + " = " + value));
    }
    if (!parameters.isEmpty()) {
      facts.add(Words.shortened(String.join(", ", parameters), LONGEST));
    }
    String order =
        text("model.order").map(o -> o.equals("1") ? "first order" : "second order").orElse("");
    String space = count("model.dimension", "dimension").map(axes -> " in " + axes).orElse("");
    if (!(order + space).isEmpty()) {
      facts.add((order + space).strip());
    }
    add(facts, "boundary ", "model.domain.boundary");
    facts.addAll(sizes);
    if (aim.hasCost()) {
      addCost(facts);
    }
    return facts;
  }

  private void addCost(List<String> facts) {
    text("cost.target")
        .filter(target -> !target.equals("consensus") && text("cost.running").isEmpty())
        .ifPresent(target -> facts.add("target " + target));
    add(facts, "running cost = ", "cost.running");
    add(facts, "terminal cost = ", "cost.terminal");
    add(facts, "control weight ", "cost.control-weight");
    add(facts, "l1 price ", "cost.control-l1");
    add(facts, "control limit ", "cost.control-limit");
  }

  private void add(List<String> facts, String label, String key) {
    text(key).filter(text -> !text.equals("0")).ifPresent(text -> facts.add(label + text));
  }

  private Optional<String> count(String key, String noun) {
    return text(key).map(count -> Words.count(Long.parseLong(count), noun));
  }

  /** A key's value without the marks of JSON, none of which a formula can hold. */
  private Optional<String> text(String key) {
    return Optional.ofNullable(keys.values().get(key))
        .map(json -> json.replaceAll("\\\\[nrt]", " ").replaceAll("^\\[|\"|]$", ""))
        .map(text -> Words.shortened(text.replaceAll(",(?! )", ", "), LONGEST));
  }
}
