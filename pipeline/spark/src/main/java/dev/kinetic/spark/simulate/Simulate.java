package dev.kinetic.spark.simulate;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.AgentSample;
import dev.kinetic.core.sample.PairingNoise;
import dev.kinetic.core.sample.Pilot;
import dev.kinetic.spark.networks.Forecast;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.ControllerSettings;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.settings.SimulationSettings;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.ShippedFiles;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.commons.lang3.StringUtils;

/**
 * Evolves the population under one controller: the paper's Algorithms 3 and 4.
 *
 * @param controller one of the scenario's, which is trained if it is a network
 * @param sparkSettings those that the session has beyond system properties. A population that stays
 *     in the memory of local mode starts no session.
 */
public record Simulate(Scenario scenario, String controller, Map<String, String> sparkSettings)
    implements Stage {
  private static final int SMALL_RUN = 1 << 15;

  @Override
  public String output() {
    return outputOf(controller);
  }

  static String outputOf(String controller) {
    return "simulations/" + controller;
  }

  @Override
  public ResolvedKeys settings() {
    return scenario
        .keys()
        .under("seed", "model", "cost", "observables", "simulation")
        .without(
            "simulation.controllers",
            "simulation.partitions",
            "simulation.checkpoint-seconds",
            "simulation.initial.file")
        .with(scenario.keysOf(List.of(controller)));
  }

  @Override
  public List<String> inputs() {
    return StoredControllers.inputs(scenario, List.of(controller));
  }

  @Override
  public void write(StageContext context, Draft draft) {
    SimulationSettings settings = scenario.simulation();
    Population initial = InitialPopulation.open(context.folder(), scenario);
    Problem problem = scenario.problem();
    Controller loaded = StoredControllers.load(context.folder(), scenario, controller);
    PopulationTerms terms = problem.observedTerms().and(loaded.populationTerms());
    MemoryPlan memory =
        MemoryPlan.of(problem.shape(), terms, initial.size(), settings, sparkSettings);
    Forecast forecast = new Forecast(context.folder(), scenario, controller);
    forecast.requireAffordable(initial, memory.jvm());
    if (forecast.isSlow()) {
      memory = memory.forSlowSteps();
    }
    memory.requireFits();
    AgentSample sample = AgentSample.of(problem, initial, AutoSampling.SAMPLE, 0);
    SimulationPlan plan =
        new SimulationPlan(
            problem,
            loaded,
            settings.time(),
            memory.rounds(),
            AutoSampling.choose(problem, loaded, sample, settings),
            scenario.seed());
    Pilot pilot = new Pilot(problem, loaded, settings.time(), settings.allPartners());
    Supplier<Optional<PairingNoise.Excess>> search =
        () -> PairingNoise.find(pilot, sample, initial.size(), forecast.isSlow());
    // A small run leaves a core idle. Beside a large one, the pilot would hold up the compiler.
    Supplier<Optional<PairingNoise.Excess>> kicks =
        initial.size() < SMALL_RUN ? CompletableFuture.supplyAsync(search)::join : search;
    AgentTable agents = AgentTable.of(context.storage(), initial);
    History history =
        new SimulationDriver(context, draft, controller, plan, settings, agents)
            .run(initial, memory);

    Totals totals = history.totals();
    Warnings.of(plan, controller, totals).forEach(draft::warn);
    kicks.get().ifPresent(excess -> draft.warn(Warnings.ofKicks(problem.shape(), excess)));
    if (scenario.controllers().get(controller) instanceof ControllerSettings.Borrowed network) {
      draft.detail("from", StringUtils.removeStart(network.path(), ShippedFiles.PREFIX));
    }
    draft.detail("agents", initial.size());
    draft.detail("steps", settings.time().steps());
    draft.detail("steps_per_shuffle", plan.rounds().stepsPerRound());
    draft.detail("islands", plan.rounds().blocks());
    draft.detail("system", forecast.system(initial.size()));
    draft.detail("cost", totals.cost());
    draft.detail("variance", history.latest().variance());
    draft.detail("pairs_out_of_range", totals.pairsOutOfRange());
    draft.detail("observables", problem.nameObservables(history.latest().readings().observables()));
  }
}
