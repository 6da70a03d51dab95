package dev.kinetic.spark.train;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.Neighbourhood;
import dev.kinetic.core.adjoint.Partners;
import dev.kinetic.core.adjoint.Rollout;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.policy.CloudPlan;
import dev.kinetic.core.policy.Family;
import dev.kinetic.core.policy.Inputs;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.ParametricLaw;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.AgentSample;
import dev.kinetic.spark.cluster.TaskJvm;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.NetworkSettings;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import java.util.Locale;
import java.util.Map;

/**
 * What a scenario gives one of its policies to learn from. No uncertain parameter's nominal value
 * enters it.
 */
record PolicyClouds(Scenario scenario, String name, NetworkSettings settings, TaskJvm jvm) {
  /** The agents of a cloud, unless {@code batch-size} or a range says otherwise. */
  private static final int USUAL_AGENTS = 128;

  /** The most to which a cloud grows by itself, for its agents to have neighbours. */
  private static final int MOST_FOR_NEIGHBOURS = 2048;

  private static final int POOL = 1 << 16;

  Family family(RunFolder folder) {
    Problem problem = problem();
    Population agents = InitialPopulation.open(folder, scenario);
    ParametricLaw law = null;
    if (scenario.simulation().initial() instanceof Initial.Drawn drawn) {
      law = drawn.law();
      agents = new DrawnPopulation(problem.shape(), POOL, scenario.seed(), law.at(middle()));
    }
    AgentSample pool =
        AgentSample.ofLaw(problem, agents, POOL, Keys.stream(scenario.seed(), "pool"));
    int size = askedAgents();
    if (settings.training().batchSize().isEmpty()) {
      size = Math.max(size, Math.min(MOST_FOR_NEIGHBOURS, agentsForNeighbours(problem, pool)));
      requireFits(size);
    }
    Partners partners = scenario.simulation().allPartners() ? Partners.ALL : Partners.RANDOM;
    CloudPlan clouds = new CloudPlan(problem, scenario.simulation().time(), partners, pool, size);
    return Family.of(clouds, scenario.uncertain(), law, settings.risk());
  }

  /** The agents of a cloud that give each enough neighbours at the start, or 0 with no range. */
  int agentsForNeighbours(Problem problem, AgentSample pool) {
    PopulationTerms terms =
        problem
            .populationTerms()
            .and(
                Inputs.formulas(settings.inputsIn(scenario), problem.language()).populationTerms());
    return terms.hasRange()
        ? Neighbourhood.agentsNeeded(
            problem, terms, pool.deal(MOST_FOR_NEIGHBOURS, 0).columns(), pool.size())
        : 0;
  }

  /** Refuses a horizon whose reverse pass would not fit the heap of the JVM that runs it. */
  void requireFits() {
    requireFits(askedAgents());
  }

  int perEpoch() {
    return Family.cloudsPerEpoch(!scenario.uncertain().isEmpty());
  }

  private void requireFits(int agents) {
    TimeGrid time = scenario.simulation().time();
    int atOnce = Math.min(jvm.cores(), settings.training().workers()) * perEpoch();
    long bytes = atOnce * Rollout.bytes(scenario.problem(), time.steps(), agents);
    // The other half is for Spark, the pool and the garbage collector.
    if (2 * bytes > jvm.heap()) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "the policy %s cannot be trained over %d steps: going back through them takes %.1f GiB,"
                  + " and half the heap is %.1f GiB. Take fewer and longer simulation.steps, lower"
                  + " networks.%1$s.training.batch-size from %d, or give --conf %s=%dg",
              name,
              time.steps(),
              bytes / 0x1p30,
              jvm.heap() / 0x1p31,
              settings.training().batchSize().orElse(agents * perEpoch()),
              jvm.heapKey(),
              (long) Math.ceil(2.3 * bytes / 0x1p30)));
    }
  }

  private int askedAgents() {
    return settings.training().batchSize().orElse(USUAL_AGENTS * perEpoch()) / perEpoch();
  }

  private Map<String, Double> middle() {
    return scenario.uncertain().middle();
  }

  private Problem problem() {
    return scenario.problem().with(middle());
  }
}
