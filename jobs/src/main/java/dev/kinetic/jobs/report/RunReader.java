package dev.kinetic.jobs.report;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.population.Population;
import dev.kinetic.spark.input.StoredPopulation;
import dev.kinetic.spark.meanfield.MeanField;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.Release;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.train.StoredControllers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Gathers a run's page from the outputs that its folder holds. */
final class RunReader {
  private static final int LONGEST_VALUE = 2000;
  private static final int LONGEST_FACT = 80;

  private final RunFolder folder;
  private final Scenario scenario;
  private final Model model;
  private final Inventory inventory;

  RunReader(RunFolder folder, Scenario scenario) {
    this.folder = folder;
    this.scenario = scenario;
    model = scenario.model();
    inventory = new Inventory(folder, scenario);
    if (inventory.outputs().isEmpty()) {
      throw new InputException(
          folder
              + " holds no output of this scenario to report on; run it first, or give its --out"
              + inventory.warnings().stream().findFirst().map(why -> ". " + why).orElse(""));
    }
  }

  RunData read(Resolution resolution) {
    List<SimulationView> simulations = simulations(resolution);
    List<MeanFieldView> meanField =
        inventory
            .find(MeanField.OUTPUT)
            .map(found -> MeanFieldView.read(tables(MeanField.OUTPUT), found.details(), resolution))
            .orElse(List.of());
    List<FitView> fit =
        inventory.find("fit").map(found -> FitView.read(tables("fit"))).orElse(List.of());
    List<String> warnings = new ArrayList<>(inventory.warnings());
    List<PairView> pairs = pairs(resolution, warnings);

    Map<String, Ending> endings = new LinkedHashMap<>();
    simulations.forEach(view -> endings.put(view.name(), view.ending()));
    Map<String, Double> meanFieldCosts = new LinkedHashMap<>();
    meanField.forEach(view -> meanFieldCosts.put(view.name(), view.cost()));
    return new RunData(
        scenario.name(),
        Release.version(),
        Findings.of(model.cost(), endings, meanFieldCosts, fit),
        facts(simulations),
        model.shape().order(),
        model.shape().dimension(),
        model.cost().isConsensus() ? "their mean" : "the target",
        networkNames(),
        simulations,
        pairs,
        meanField,
        inventory.in("networks").keySet().stream()
            .map(name -> NetworkView.read(name, tables("networks/" + name), resolution))
            .toList(),
        fit,
        inventory.outputs().entrySet().stream()
            .map(output -> new RunData.Timing(output.getKey(), output.getValue().seconds()))
            .toList(),
        warnings,
        settings());
  }

  private List<SimulationView> simulations(Resolution resolution) {
    List<SimulationView> views = new ArrayList<>();
    inventory
        .in("simulations")
        .forEach(
            (name, manifest) -> {
              OutputTables tables = tables("simulations/" + name);
              views.add(SimulationView.read(name, manifest.seconds(), tables, model, resolution));
            });
    return views;
  }

  private List<PairView> pairs(Resolution resolution, List<String> warnings) {
    Optional<double[]> start = population().map(PairView::firstPair);
    List<PairView> views = new ArrayList<>();
    if (start.isEmpty()) {
      return views;
    }
    List<String> names = new ArrayList<>(List.of("none", "exact"));
    names.addAll(inventory.in("networks").keySet());
    for (String name : names) {
      try {
        Controller controller = StoredControllers.load(folder, scenario, name);
        PairFollower follower = new PairFollower(model, scenario.simulation().time(), resolution);
        views.add(follower.follow(name, controller, start.get(), warnings::add));
      } catch (InputException refused) {
        warnings.add("The pair's path under " + name + " is left out: " + refused.getMessage());
      }
    }
    return views;
  }

  private Optional<Population> population() {
    return scenario.simulation().initial() instanceof Initial.Drawn drawn
        ? Optional.of(drawn.population())
        : inventory.find("population").map(found -> StoredPopulation.open(folder, model.shape()));
  }

  private List<String> facts(List<SimulationView> simulations) {
    List<String> facts = new ArrayList<>(law());
    facts.add(
        (model.shape().order() == 1 ? "first order in " : "second order in ")
            + Words.count(model.shape().dimension(), "dimension"));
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
    if (!model.cost().isConsensus()) {
      List<String> target = model.cost().target().stream().map(x -> Words.number(x, 6)).toList();
      facts.add("target " + Words.shortened(String.join(", ", target), LONGEST_FACT));
    }
    facts.add("control weight " + Words.number(model.cost().controlWeight(), 6));
    return facts;
  }

  /** The model's formulas, or else its name. */
  private List<String> law() {
    List<String> formulas = new ArrayList<>();
    for (String term : Formulas.TERMS) {
      String quoted = scenario.keys().values().getOrDefault("model." + term, "\"0\"");
      String formula = quoted.substring(1, quoted.length() - 1).replaceAll("\\\\[nrt]", " ");
      if (!formula.equals("0")) {
        formulas.add(term + " = " + Words.shortened(formula, LONGEST_FACT));
      }
    }
    return formulas.isEmpty() ? List.of(model.name() + " model") : formulas;
  }

  private List<String> networkNames() {
    return Stream.of(scenario.networks(), inventory.in("networks"), inventory.in("simulations"))
        .flatMap(named -> named.keySet().stream())
        .filter(name -> !name.equals("none") && !name.equals("exact"))
        .distinct()
        .toList();
  }

  private Map<String, String> settings() {
    Map<String, String> settings = new LinkedHashMap<>(scenario.keys().values());
    settings.replaceAll((key, value) -> Words.shortened(value, LONGEST_VALUE));
    return settings;
  }

  private OutputTables tables(String output) {
    return new OutputTables(folder, output);
  }
}
