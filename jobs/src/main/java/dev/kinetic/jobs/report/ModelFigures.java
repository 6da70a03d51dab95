package dev.kinetic.jobs.report;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The figures that come of asking the model, the cost or a controller, rather than from a table.
 * They ask at places where no agent may have been, so a failure is a warning and costs one figure.
 */
final class ModelFigures {
  private final RunFolder folder;
  private final Scenario scenario;
  private final Problem problem;
  private final Resolution resolution;
  private final Consumer<String> warn;
  private final Optional<Sample> sample;

  ModelFigures(
      RunFolder folder,
      Scenario scenario,
      Inventory inventory,
      Resolution resolution,
      Consumer<String> warn) {
    this.folder = folder;
    this.scenario = scenario;
    this.resolution = resolution;
    this.warn = warn;
    problem = scenario.problem();
    boolean hasAgents =
        inventory.outputs().keySet().containsAll(InitialPopulation.inputs(scenario));
    sample = hasAgents ? readSample() : Optional.empty();
  }

  /** A pair by itself has no path where formulas see the population. */
  Optional<PairView> pair(String controller) {
    return attempt(
        "The pair's path under " + controller,
        agents -> {
          Controller law = load(controller);
          if (!problem.populationTerms().and(law.populationTerms()).isEmpty()) {
            return null;
          }
          List<double[]> rows = agents.rows();
          var time = scenario.simulation().time();
          return new PairFollower(problem, time, rows.get(0), rows.get(1), resolution)
              .follow(controller, law, warn);
        });
  }

  Optional<PolicyView> policy(SimulationView simulation, OutputTables tables) {
    String name = simulation.name();
    return attempt(
        "The control field of " + name,
        agents -> {
          double dt = scenario.simulation().time().strength(0);
          var source = new PolicyView.Source(problem, load(name), dt, tables, simulation.tracks());
          return PolicyView.of(name, source, agents, resolution);
        });
  }

  List<Slice> landscape(List<SimulationView> simulations) {
    List<Tracks> swarms = simulations.stream().map(SimulationView::tracks).toList();
    return attempt(
            "The picture of the running cost",
            agents -> Landscape.of(problem, swarms, agents, resolution))
        .orElse(List.of());
  }

  private Optional<Sample> readSample() {
    try {
      var population = InitialPopulation.open(folder, scenario);
      return Optional.of(Sample.of(problem, population, resolution.agents()));
    } catch (InputException refused) {
      warn.accept("Figures that need the initial agents are left out: " + refused.getMessage());
      return Optional.empty();
    }
  }

  private Controller load(String controller) {
    return StoredControllers.load(folder, scenario, controller);
  }

  private <T> Optional<T> attempt(String figure, Function<Sample, @Nullable T> draw) {
    try {
      return sample.map(draw);
    } catch (InputException refused) {
      warn.accept(figure + " is left out: " + refused.getMessage());
      return Optional.empty();
    }
  }
}
