package dev.kinetic.spark.optimum;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.Neighbourhood;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.optimum.CloudOptimum;
import dev.kinetic.core.optimum.CloudOptimum.Result;
import dev.kinetic.core.optimum.SizeSeries;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.AgentSample;
import dev.kinetic.spark.cluster.TaskJvm;
import dev.kinetic.spark.networks.CostSpreads;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.OptimumSettings;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.stage.Estimate;
import dev.kinetic.spark.stage.Stage;
import dev.kinetic.spark.stage.StageContext;
import dev.kinetic.spark.store.Draft;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.NamedRows;
import dev.kinetic.spark.store.RunFolder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The least cost that can be found for the population, from small clouds that are a Spark task
 * each. It starts from the controllers that there are, and is made again when more are trained.
 */
public final class Optimum implements Stage.Derived {
  /** A search that still gains this share of its cost in ten iterations has not converged. */
  private static final double NEGLIGIBLE_GAIN = 1e-3;

  /** Each task's clouds stand for a sample of so many agents. */
  private static final int SAMPLE = 1 << 19;

  /** The most to which a cloud grows for neighbours: with a cell list, and where all pairs meet. */
  private static final int MOST_FOR_NEIGHBOURS = 2048;

  private static final int MOST_THAT_ALL_MEET = 512;

  private final Scenario scenario;
  private final RunFolder folder;
  private final OptimumSettings settings;
  private final TaskJvm jvm;

  /** Plans the stage, and refuses a cloud that cannot fit a task's memory. */
  public Optimum(Scenario scenario, RunFolder folder, Map<String, String> sparkSettings) {
    this.scenario = scenario;
    this.folder = folder;
    settings = scenario.optimum();
    if (settings.clouds() == 0) {
      throw new InputException(
          "optimum.clouds is 0, so there is nothing to find; give --set optimum.clouds=4");
    }
    jvm = TaskJvm.of(sparkSettings);
    requireFits(settings.agents());
  }

  private void requireFits(int agents) {
    int steps = scenario.simulation().time().steps();
    long needed =
        Math.min(jvm.cores(), settings.clouds())
            * CloudOptimum.bytes(scenario.problem(), steps, agents);
    if (needed > jvm.heap() / 2) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "the optimum of %d agents over %d steps needs a heap of %.1f GB, but it is %.1f GB. Lower optimum.agents, or raise %s.",
              agents,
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
    return conditions(scenario.keys())
        .with(scenario.keys().under("seed", "optimum"))
        .with(scenario.keysOf(starts()));
  }

  @Override
  public List<String> inputs() {
    return StoredControllers.inputs(scenario, starts());
  }

  @Override
  public void write(StageContext context, Draft draft) {
    Population initial = InitialPopulation.open(folder, scenario);
    // A law stands for infinitely many agents, and a file for its own.
    double size = initial instanceof DrawnPopulation ? Double.POSITIVE_INFINITY : initial.size();
    Map<String, Controller> starts = new LinkedHashMap<>();
    starts().forEach(name -> starts.put(name, StoredControllers.load(folder, scenario, name)));
    int agents = cloudSize(initial, draft);
    boolean isWhole = size <= agents;
    List<SizeSeries> all = solve(context, initial, starts, isWhole ? 1 : settings.clouds(), agents);
    for (int cloud = 0; cloud < all.size(); cloud++) {
      SizeSeries series = all.get(cloud);
      Result result = series.full();
      NamedRows row = draft.table("").put("cloud", cloud + 1).put("cost", result.cost());
      row.put("start", result.start()).put("start_cost", result.startCost());
      row.put("iterations", result.iterations()).put("recent_gain", result.recentGain());
      row.put("cost_half", series.half()).put("cost_quarter", series.quarter());
      row.put("cost_extrapolated", series.extrapolated(size)).endRow();
    }
    Estimate found = estimate(all, size);
    Estimate cost = isWhole ? new Estimate(found.mean(), found.mean(), found.mean()) : found;
    draft.detail("cost", cost.mean());
    if (Double.isFinite(cost.lower())) {
      draft.detail("cost_lower", cost.lower());
      draft.detail("cost_upper", cost.upper());
    }
    draft.detail("clouds", all.size());
    draft.detail("agents", all.get(0).agents());
    draft.detail("saved_from_start", savedFromStarts(all));
    Map<String, Double> spreads = CostSpreads.of(scenario, initial, starts);
    draft.detail(CostSpreads.DETAIL, spreads);
    warnIfUnfinished(all, draft);
    warnIfBeaten(Double.isFinite(cost.lower()) ? cost.lower() : cost.mean(), spreads, draft);
  }

  /** Too few agents would be alone within a range, and their optimum that of another problem. */
  private int cloudSize(Population initial, Draft draft) {
    Problem problem = scenario.problem();
    if (!problem.populationTerms().hasRange()) {
      return settings.agents();
    }
    AgentSample sample = AgentSample.ofLaw(problem, initial, SAMPLE, scenario.seed());
    double[][] some = sample.deal(MOST_FOR_NEIGHBOURS, 0).columns();
    int needed =
        Neighbourhood.agentsNeeded(problem, problem.populationTerms(), some, sample.size());
    int most = CloudOptimum.meetsAllPairs(problem) ? MOST_THAT_ALL_MEET : MOST_FOR_NEIGHBOURS;
    int agents =
        Math.max(settings.agents(), settings.growsForNeighbours() ? Math.min(most, needed) : 0);
    requireFits(agents);
    if (agents < needed) {
      draft.warn(
          String.format(
              Locale.ROOT,
              "in its clouds of %d agents, few are within the range of others; %d would give each %d neighbours. Raise optimum.agents.",
              agents,
              needed,
              Neighbourhood.NEIGHBOURS));
    }
    return agents;
  }

  /**
   * Student's interval, widened by the doubt that the extrapolation leaves: how far the sizes'
   * costs bend from a line, but no more than the whole correction.
   */
  private static Estimate estimate(List<SizeSeries> all, double size) {
    Estimate cost = Estimate.of(all.stream().mapToDouble(series -> series.extrapolated(size)));
    double plain = Estimate.of(all.stream().mapToDouble(series -> series.full().cost())).mean();
    double bend = Estimate.of(all.stream().mapToDouble(series -> series.bend(size))).mean();
    double doubt = Math.min(Math.abs(bend), Math.abs(cost.mean() - plain));
    return new Estimate(cost.mean(), cost.lower() - doubt, cost.upper() + doubt);
  }

  /** By controller, the mean that the searches from it saved. No noise of pairing is in that. */
  private static Map<String, Double> savedFromStarts(List<SizeSeries> all) {
    return all.stream()
        .map(SizeSeries::full)
        .collect(
            Collectors.groupingBy(
                Result::start,
                TreeMap::new,
                Collectors.averagingDouble(one -> one.startCost() - one.cost())));
  }

  /** All pairs interact in a cloud, so the optimum holds for any epsilon. */
  private static ResolvedKeys conditions(ResolvedKeys keys) {
    return keys.conditions().without("simulation.epsilon");
  }

  /** The controllers that need no training, and the scenario's networks that are trained. */
  private List<String> starts() {
    Stream<String> trained =
        scenario.simulation().controllers().stream()
            .filter(
                name ->
                    scenario.controllers().containsKey(name)
                        || StoredControllers.isTrained(folder, name));
    return Stream.concat(ControllerRegistry.names().stream(), trained).toList();
  }

  private List<SizeSeries> solve(
      StageContext context,
      Population initial,
      Map<String, Controller> controllers,
      int clouds,
      int agents) {
    Problem problem = scenario.problem();
    TimeGrid time = scenario.simulation().time();
    Map<String, Controller> starts = new LinkedHashMap<>(controllers);
    if (!problem.objective().hasGoal()) {
      // The pair law would weigh a distance that this cost has not, in whatever units it has.
      starts.remove(ControllerRegistry.EXACT.name());
    }
    long key = Keys.stream(scenario.seed(), "optimum");
    int iterations = settings.iterations();
    context.progress().update(output() + ": " + clouds + " clouds of " + agents + " agents");
    return context
        .javaSpark()
        .parallelize(
            IntStream.range(0, clouds).mapToObj(one -> Keys.child(key, one)).toList(), clouds)
        .map(
            own ->
                SizeSeries.solve(
                    AgentSample.ofLaw(problem, initial, SAMPLE, own),
                    agents,
                    own,
                    cloud -> new CloudOptimum(problem, time, cloud).solve(starts, iterations)))
        .collect();
  }

  private void warnIfUnfinished(List<SizeSeries> all, Draft draft) {
    double gain =
        all.stream().mapToDouble(series -> series.full().recentGain()).max().orElseThrow();
    if (gain > NEGLIGIBLE_GAIN) {
      draft.warn(
          String.format(
              Locale.ROOT,
              "it did not converge: the last of %d iterations still saved %.2g%% in ten. Raise optimum.iterations.",
              settings.iterations(),
              100 * gain));
    }
  }

  /** A simulation is a sample too: three of its standard errors are allowed for. */
  private void warnIfBeaten(double lower, Map<String, Double> spreads, Draft draft) {
    ResolvedKeys problem = conditions(scenario.keys());
    for (String name : folder.outputsIn("simulations")) {
      Manifest run = folder.manifest("simulations/" + name).orElseThrow();
      double cost = run.details().path("cost").asDouble();
      double noise =
          3
              * spreads.getOrDefault(name, Math.abs(cost))
              / Math.sqrt(run.details().path("agents").asDouble());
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
