package dev.kinetic.spark.meanfield;

import static dev.kinetic.spark.settings.MeanFieldSettings.MPC;
import static dev.kinetic.spark.settings.MeanFieldSettings.OPTIMAL;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.meanfield.Grid;
import dev.kinetic.core.meanfield.MeanFieldLimits;
import dev.kinetic.core.meanfield.MeanFieldSolver;
import dev.kinetic.core.meanfield.MeanFieldSolver.Outcome;
import dev.kinetic.core.meanfield.MeanFieldSolver.Statistics;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.networks.CostSpreads;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.MeanFieldSettings;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.NamedRows;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The mean-field comparison: the density of a first-order problem in one dimension under feedback
 * laws and under the mean-field optimal control. It runs on the driver, without Spark.
 */
public final class MeanField implements Stage.Derived {
  public static final String OUTPUT = "mean-field";

  /** Ten times finer than the gaps between controllers that the comparison is meant to show. */
  private static final double NEGLIGIBLE_GAP = 1e-4;

  private static final int MOST_DENSITIES = 100;

  private final Scenario scenario;
  private final Problem problem;
  private final MeanFieldSettings settings;
  private final TimeGrid time;

  /** Refuses what the solver cannot take on. */
  public MeanField(Scenario scenario) {
    this.scenario = scenario;
    settings = scenario.meanField();
    time = scenario.simulation().time();
    problem = scenario.problem();
    Optional<String> obstacle = MeanFieldLimits.obstacle(problem, time, settings.cells());
    if (obstacle.isPresent()) {
      throw new InputException(OUTPUT + " " + obstacle.get());
    }
    if (settings.controllers().isEmpty()) {
      throw new InputException("mean-field.controllers is empty, so there is nothing to solve");
    }
    if (settings.controllers().contains(OPTIMAL) || settings.controllers().contains(MPC)) {
      MeanFieldLimits.requirePlannable(problem);
    }
    int cells = settings.cells();
    if (settings.controllers().contains(OPTIMAL)) {
      MeanFieldLimits.requireRoom(cells, time.steps());
    }
    if (settings.controllers().contains(MPC)) {
      int most = MeanFieldLimits.longestPlan(cells);
      MeanFieldLimits.requireRoom(
          cells, MeanFieldLimits.longestWindow(time, settings.window(), most));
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
        .conditions()
        .with(scenario.keys().under("observables", "mean-field"))
        .with(scenario.keysOf(settings.controllers()));
  }

  @Override
  public List<String> inputs() {
    return StoredControllers.inputs(scenario, settings.controllers());
  }

  @Override
  public void write(StageContext context, Draft draft) {
    List<Contender> contenders =
        settings.controllers().stream()
            .map(name -> Contender.load(context.folder(), scenario, name))
            .toList();
    Population initial = InitialPopulation.open(context.folder(), scenario);
    InitialLaw law = new InitialLaw(initial, problem.domain());
    Interval range =
        settings.range().orElseGet(() -> new AutoRange(problem, time, law).choose(contenders));
    Grid grid = Grid.in(problem.domain(), range, settings.cells());
    MeanFieldSolver solver = new MeanFieldSolver(problem, grid, time, law.masses(grid));
    if (settings.range().isPresent() && !problem.domain().isPeriodic(0)) {
      warnIfCut(draft, range, law.extent());
    }

    Map<String, Double> costs = new LinkedHashMap<>();
    Map<String, Map<String, @Nullable Double>> observables = new LinkedHashMap<>();

    for (Contender contender : contenders) {
      String name = contender.name();
      Outcome outcome =
          contender.solve(
              solver,
              (at, masses, control) -> {
                addStats(draft, name, at);
                addDensity(draft, name, at, grid, masses, control);
                context
                    .progress()
                    .update(OUTPUT + ": " + name + ", step " + at.step() + " of " + time.steps());
              });
      costs.put(name, outcome.cost());
      observables.put(name, problem.nameObservables(outcome.observables()));
      warnAbout(draft, name, outcome, range);
    }

    warnIfOptimalIsBeaten(draft, costs);
    draft.detail("costs", costs);
    if (costs.containsKey(OPTIMAL)) {
      draft.detail(CostSpreads.DETAIL, CostSpreads.of(scenario, initial, laws(contenders)));
    }
    draft.detail("range", List.of(range.lower(), range.upper()));
    if (!problem.observables().isEmpty()) {
      draft.detail("observables", observables);
    }
  }

  private void addStats(Draft draft, String controller, Statistics at) {
    NamedRows row = begin(draft.table("stats"), controller, at);
    row.put("mean1", at.mean()).put("variance", at.variance());
    row.put("running_cost", at.runningCost()).put("cost", at.cost());
    if (problem.objective().l1() > 0) {
      row.put("controlled_share", at.controlledShare());
    }
    for (int index = 0; index < at.observables().size(); index++) {
      row.put(problem.observables().get(index), at.observables().get(index));
    }
    row.endRow();
  }

  private void addDensity(
      Draft draft, String controller, Statistics at, Grid grid, double[] masses, double[] control) {
    int every = (time.steps() + MOST_DENSITIES - 1) / MOST_DENSITIES;
    if (at.step() % every == 0 || at.step() == time.steps()) {
      for (int node = 0; node < grid.nodes(); node++) {
        NamedRows row = begin(draft.table("density"), controller, at);
        row.put("x", grid.node(node)).put("mass", masses[node]);
        row.put("density", masses[node] / grid.width(node)).put("control", control[node]).endRow();
      }
    }
  }

  private static NamedRows begin(NamedRows table, String controller, Statistics at) {
    return table.put("controller", controller).put("step", at.step()).put("time", at.time());
  }

  private static Map<String, Controller> laws(List<Contender> contenders) {
    Map<String, Controller> laws = new LinkedHashMap<>();
    for (Contender contender : contenders) {
      Optional.ofNullable(contender.law()).ifPresent(law -> laws.put(contender.name(), law));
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
    double optimal = costs.getOrDefault(OPTIMAL, Double.NEGATIVE_INFINITY);
    costs.forEach(
        (name, cost) -> {
          if (cost < optimal - NEGLIGIBLE_GAP * Math.abs(optimal)) {
            draft.warn(name + " costs less than optimal, which is only a local optimum here");
          }
        });
  }
}
