package dev.kinetic.spark.meanfield;

import static dev.kinetic.spark.settings.MeanFieldSettings.MPC;
import static dev.kinetic.spark.settings.MeanFieldSettings.OPTIMAL;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.meanfield.Grid;
import dev.kinetic.core.meanfield.MeanFieldSolver;
import dev.kinetic.core.meanfield.MeanFieldSolver.Outcome;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.MeanFieldSettings;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.RunFolder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The paper's mean-field comparison: the density of a first-order model in one dimension under pair
 * controllers and under the mean-field optimal control. It runs on the driver, without Spark.
 */
public final class MeanField implements Stage {
  public static final String OUTPUT = "mean-field";

  /** Ten times finer than the gaps between controllers that the comparison is meant to show. */
  private static final double NEGLIGIBLE_GAP = 1e-4;

  private final Scenario scenario;
  private final MeanFieldSettings settings;
  private final TimeGrid time;

  public MeanField(Scenario scenario) {
    this.scenario = scenario;
    settings = scenario.meanField();
    time = scenario.simulation().time();
    if (!MeanFieldSettings.appliesTo(scenario.model().shape())) {
      throw new InputException(
          "mean-field needs a first-order model in one dimension, but %s has order %s and dimension %s"
              .formatted(
                  scenario.model().name(),
                  scenario.model().shape().order(),
                  scenario.model().shape().dimension()));
    }
    if (settings.controllers().isEmpty()) {
      throw new InputException("mean-field.controllers is empty, so there is nothing to solve");
    }
  }

  @Override
  public String output() {
    return OUTPUT;
  }

  @Override
  public ResolvedKeys settings() {
    return scenario
        .keys()
        .under(
            "model",
            "cost",
            "mean-field",
            "simulation.initial",
            "simulation.dt",
            "simulation.steps",
            "simulation.epsilon")
        .without("simulation.initial.file");
  }

  @Override
  public List<String> inputs() {
    List<String> inputs = new ArrayList<>(InitialPopulation.inputs(scenario));
    settings.controllers().stream()
        .filter(scenario.networks()::containsKey)
        .forEach(network -> inputs.add(StoredControllers.output(network)));
    return inputs;
  }

  @Override
  public boolean followsInputs() {
    return true;
  }

  @Override
  public void write(StageContext context, Draft draft) {
    Map<String, Controller> pairLaws = loadPairLaws(context.folder());
    InitialLaw law = new InitialLaw(InitialPopulation.open(context.folder(), scenario));
    Interval range =
        settings
            .range()
            .orElseGet(() -> AutoRange.choose(scenario.model(), time, law, pairLaws.values()));
    Grid grid = new Grid(range, settings.cells());
    MeanFieldSolver solver = new MeanFieldSolver(scenario.model(), grid, time, law.masses(grid));
    if (settings.range().isPresent()) {
      warnIfCut(draft, range, law.extent());
    }

    Map<String, Double> costs = new LinkedHashMap<>();
    try (MeanFieldTables tables =
        new MeanFieldTables(context.storage(), draft, grid, time.steps())) {
      for (String name : settings.controllers()) {
        MeanFieldSolver.Observer observer =
            (at, masses, control) -> {
              tables.add(name, at, masses, control);
              context
                  .progress()
                  .update(OUTPUT + ": " + name + ", step " + at.step() + " of " + time.steps());
            };
        Controller pairLaw = pairLaws.get(name);
        Outcome outcome =
            pairLaw != null
                ? solver.feedback(pairLaw, observer)
                : name.equals(MPC)
                    ? solver.recedingHorizon(settings.window(), observer)
                    : solver.optimal(observer);
        costs.put(name, outcome.cost());
        warnAbout(draft, name, outcome, range);
      }
      tables.finish();
    }
    warnIfOptimalIsBeaten(draft, costs);
    draft.detail("costs", costs);
    draft.detail("range", List.of(range.lower(), range.upper()));
  }

  private Map<String, Controller> loadPairLaws(RunFolder folder) {
    Map<String, Controller> laws = new LinkedHashMap<>();
    for (String name : settings.controllers()) {
      if (!name.equals(MPC) && !name.equals(OPTIMAL)) {
        laws.put(name, StoredControllers.load(folder, scenario, name));
      }
    }
    return laws;
  }

  private static void warnIfCut(Draft draft, Interval range, Interval initial) {
    if (!range.contains(initial.lower()) || !range.contains(initial.upper())) {
      draft.warn(
          String.format(
              Locale.ROOT,
              "the initial law spans [%.4g, %.4g]; what lies outside mean-field.range starts at its"
                  + " ends",
              initial.lower(),
              initial.upper()));
    }
  }

  private static void warnAbout(Draft draft, String name, Outcome outcome, Interval range) {
    if (outcome.heldBack() > AutoRange.NEGLIGIBLE_SHARE) {
      draft.warn(
          String.format(
              Locale.ROOT,
              "under %s, up to %.2f%% of the mass is held back at the ends of [%.4g, %.4g], which"
                  + " falsifies its cost; widen mean-field.range",
              name,
              100 * outcome.heldBack(),
              range.lower(),
              range.upper()));
    }
    if (outcome.optimalityGap() > NEGLIGIBLE_GAP) {
      draft.warn(
          String.format(
              Locale.ROOT,
              "%s stopped short of its optimum: a plan could still save about %.2f%% of its cost",
              name,
              100 * outcome.optimalityGap()));
    }
  }

  private static void warnIfOptimalIsBeaten(Draft draft, Map<String, Double> costs) {
    double optimal = costs.getOrDefault(OPTIMAL, 0.0);
    costs.forEach(
        (name, cost) -> {
          if (cost < optimal * (1 - NEGLIGIBLE_GAP)) {
            draft.warn(name + " costs less than optimal, which is only a local optimum here");
          }
        });
  }
}
