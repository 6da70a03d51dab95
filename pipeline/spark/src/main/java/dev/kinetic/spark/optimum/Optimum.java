package dev.kinetic.spark.optimum;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.optimum.CloudOptimum;
import dev.kinetic.core.optimum.CloudOptimum.Result;
import dev.kinetic.core.optimum.Clouds;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.cluster.TaskJvm;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.OptimumSettings;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Estimate;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Column;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import dev.kinetic.spark.store.Tables;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The least cost that can be found for the population, from small clouds that are a Spark task
 * each. It starts from the controllers that there are, and is made again when more are trained.
 */
public final class Optimum implements Stage {
  /** A search that still gains this share of its cost in ten iterations has not converged. */
  private static final double NEGLIGIBLE_GAIN = 1e-3;

  private static final List<Column> COLUMNS =
      Column.list()
          .ints("cloud")
          .doubles("cost")
          .strings("start")
          .doubles("start_cost")
          .ints("iterations")
          .doubles("recent_gain")
          .build();

  private final Scenario scenario;
  private final RunFolder folder;
  private final OptimumSettings settings;

  /** Plans the stage, and refuses a cloud that cannot fit a task's memory. */
  public Optimum(Scenario scenario, RunFolder folder, Map<String, String> sparkSettings) {
    this.scenario = scenario;
    this.folder = folder;
    settings = scenario.optimum();
    if (settings.clouds() == 0) {
      throw new InputException(
          "optimum.clouds is 0, so there is nothing to find; give --set optimum.clouds=4");
    }
    TaskJvm jvm = TaskJvm.of(sparkSettings);
    int steps = scenario.simulation().time().steps();
    long needed =
        Math.min(jvm.cores(), settings.clouds())
            * CloudOptimum.bytes(scenario.problem().shape(), steps, settings.agents());
    if (needed > jvm.heap() / 2) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "the optimum of %d agents over %d steps needs a heap of %.1f GB, but it is %.1f GB. Lower optimum.agents, or raise %s.",
              settings.agents(),
              steps,
              2e-9 * needed,
              1e-9 * jvm.heap(),
              jvm.heapKey()));
    }
  }

  @Override
  public String output() {
    return OptimumSettings.OUTPUT;
  }

  @Override
  public ResolvedKeys settings() {
    return conditions(scenario.keys()).with(scenario.keys().under("seed", "optimum"));
  }

  @Override
  public List<String> inputs() {
    List<String> inputs = new ArrayList<>(InitialPopulation.inputs(scenario));
    starts().forEach(name -> inputs.addAll(StoredControllers.inputs(name)));
    return inputs;
  }

  @Override
  public boolean followsInputs() {
    return true;
  }

  @Override
  public void write(StageContext context, Draft draft) {
    List<Result> results = solve(context);
    Tables.write(
        context.storage(),
        Tables.part(draft.root(), 0),
        COLUMNS,
        table -> {
          for (int cloud = 0; cloud < results.size(); cloud++) {
            Result result = results.get(cloud);
            table.putLong(cloud + 1).putDouble(result.cost()).putString(result.start());
            table.putDouble(result.startCost()).putLong(result.iterations());
            table.putDouble(result.recentGain()).endRow();
          }
        });
    Estimate cost = Estimate.of(results.stream().mapToDouble(Result::cost));
    draft.detail("cost", cost.mean());
    if (results.size() > 1) {
      draft.detail("cost_lower", cost.lower());
      draft.detail("cost_upper", cost.upper());
    }
    draft.detail("clouds", settings.clouds());
    draft.detail("agents", settings.agents());
    warnIfUnfinished(results, draft);
    warnIfBeaten(results.size() > 1 ? cost.lower() : cost.mean(), draft);
  }

  /** All pairs interact in a cloud, so the optimum holds for any epsilon. */
  private static ResolvedKeys conditions(ResolvedKeys keys) {
    return keys.conditions().without("simulation.epsilon");
  }

  /** The controllers that need no training, and the scenario's networks that are trained. */
  private List<String> starts() {
    Stream<String> trained =
        scenario.simulation().controllers().stream()
            .filter(name -> StoredControllers.isTrained(folder, name));
    return Stream.concat(ControllerRegistry.names().stream(), trained).toList();
  }

  private List<Result> solve(StageContext context) {
    Problem problem = scenario.problem();
    TimeGrid time = scenario.simulation().time();
    Map<String, Controller> starts = new LinkedHashMap<>();
    starts().forEach(name -> starts.put(name, StoredControllers.load(folder, scenario, name)));
    Clouds pool = new Clouds(problem, InitialPopulation.open(folder, scenario));
    long key = Keys.stream(scenario.seed(), "optimum");
    List<double[][]> clouds =
        IntStream.range(0, settings.clouds())
            .mapToObj(cloud -> pool.pick(settings.agents(), Keys.child(key, cloud)))
            .toList();
    int iterations = settings.iterations();
    context
        .progress()
        .update(
            output() + ": " + clouds.size() + " clouds of " + clouds.get(0)[0].length + " agents");
    return context
        .javaSpark()
        .parallelize(clouds, clouds.size())
        .map(cloud -> new CloudOptimum(problem, time, cloud).solve(starts, iterations))
        .collect();
  }

  private void warnIfUnfinished(List<Result> results, Draft draft) {
    double gain = results.stream().mapToDouble(Result::recentGain).max().orElseThrow();
    if (gain > NEGLIGIBLE_GAIN) {
      draft.warn(
          String.format(
              Locale.ROOT,
              "it did not converge: the last of %d iterations still saved %.2g%% in ten. Raise optimum.iterations.",
              settings.iterations(),
              100 * gain));
    }
  }

  /** A simulation is a sample too: three standard errors of an agent's cost are allowed for. */
  private void warnIfBeaten(double lower, Draft draft) {
    ResolvedKeys problem = conditions(scenario.keys());
    for (String name : folder.outputsIn("simulations")) {
      Manifest run = folder.manifest("simulations/" + name).orElseThrow();
      double cost = run.details().path("cost").asDouble();
      double noise = 3 * Math.abs(cost) / Math.sqrt(run.details().path("agents").asDouble());
      boolean isSame = problem.equals(conditions(run.settings()));
      if (isSame && folder.changedInputs(run).isEmpty() && cost + noise < lower) {
        draft.warn(
            String.format(
                Locale.ROOT,
                "%s costs %.6g, which is less than this. The optimum is only a local one, of small clouds; raise optimum.agents.",
                name,
                cost));
      }
    }
  }
}
