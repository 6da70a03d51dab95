package dev.kinetic.jobs.report;

import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Shape;
import dev.kinetic.jobs.results.Words;
import dev.kinetic.spark.settings.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The short phrases under a page's headline, which say what was run. */
record Facts(Scenario scenario, Aim aim) {
  private static final String PARAMETERS = "model.parameters";
  private static final int LONGEST = 80;

  List<String> list(List<SimulationView> simulations) {
    List<String> facts = new ArrayList<>();
    String model = scenario.model().name();
    if (!model.equals(Formulas.MODEL_NAME)) {
      facts.add(model + " model");
    }
    Stream.concat(Formulas.TERMS.stream(), Stream.of("force", "noise", "actuation"))
        .forEach(term -> add(facts, term + " = ", "model." + term));
    List<String> parameters = new ArrayList<>();
    for (String key : scenario.keys().under(PARAMETERS).values().keySet()) {
      text(key)
          .filter(unused -> !key.equals(PARAMETERS))
          .ifPresent(
              value -> parameters.add(key.substring(PARAMETERS.length() + 1) + " = " + value));
    }
    if (!parameters.isEmpty()) {
      facts.add(Words.shortened(String.join(", ", parameters), LONGEST));
    }
    Shape shape = scenario.problem().shape();
    facts.add(
        (shape.order() == 1 ? "first order in " : "second order in ")
            + Words.count(shape.dimension(), "dimension"));
    add(facts, "boundary ", "model.domain.boundary");
    // These come from the tables, which may have been made with other settings than today's.
    simulations.stream()
        .flatMap(
            view ->
                Stream.of(
                    Words.count(view.agents(), "agent"),
                    Words.count(view.ending().steps(), "step")
                        + " to t = "
                        + Words.number(view.time().get(view.time().size() - 1), 6)))
        .distinct()
        .forEach(facts::add);
    if (aim.hasCost()) {
      addCost(facts);
    }
    return facts;
  }

  private void addCost(List<String> facts) {
    var objective = scenario.problem().objective();
    if (objective.hasGoal() && !objective.pairCost().isConsensus()) {
      facts.add("target " + text("cost.target").orElseThrow());
    }
    add(facts, "running cost = ", "cost.running");
    add(facts, "terminal cost = ", "cost.terminal");
    add(facts, "control weight ", "cost.control-weight");
    add(facts, "l1 price ", "cost.control-l1");
    add(facts, "control limit ", "cost.control-limit");
  }

  private void add(List<String> facts, String label, String key) {
    text(key).filter(text -> !text.equals("0")).ifPresent(text -> facts.add(label + text));
  }

  /** A key's value without the marks of JSON, none of which a formula can hold. */
  private Optional<String> text(String key) {
    return Optional.ofNullable(scenario.keys().values().get(key))
        .map(json -> json.replaceAll("\\\\[nrt]", " ").replaceAll("^\\[|\"|]$", ""))
        .map(text -> Words.shortened(text.replaceAll(",(?! )", ", "), LONGEST));
  }
}
