package dev.kinetic.spark.networks;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.Workload;
import dev.kinetic.core.policy.Inputs;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.AgentSample;
import dev.kinetic.spark.cluster.TaskJvm;
import dev.kinetic.spark.settings.NetworkSettings;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.settings.SimulationSettings;
import dev.kinetic.spark.store.RunFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Which system a controller's simulation is, and what its pairs will cost, before any work. */
public final class Forecast {
  /** The most pairs in one simulation for each core of a process, which take about an hour. */
  private static final double MOST_PAIRS = 5e11;

  private static final double SECONDS_PER_PAIR = 7e-9;

  /** What a pair counts for under a dense model or a pair's network. */
  private static final int SLOW_PAIR = 200;

  private static final int SAMPLE = 2048;

  private final Scenario scenario;
  private final String controller;
  private final PopulationTerms terms;
  private final boolean seesPartner;

  /** A network that the scenario trains need not exist yet. */
  public Forecast(RunFolder folder, Scenario scenario, String controller) {
    this.scenario = scenario;
    this.controller = controller;
    NetworkSettings network = scenario.networks().get(controller);
    PopulationTerms own = PopulationTerms.NONE;
    if (network == null) {
      Controller loaded = StoredControllers.load(folder, scenario, controller);
      own = loaded.populationTerms();
      seesPartner = loaded.newKernel().seesPartner();
    } else {
      seesPartner = network.learns().needsSamples();
      if (!seesPartner) {
        own =
            Inputs.formulas(network.inputsIn(scenario), scenario.problem().language())
                .populationTerms();
      }
    }
    terms = scenario.problem().observedTerms().and(own);
  }

  /** Those of the problem and of the controller. */
  public PopulationTerms terms() {
    return terms;
  }

  /** A dense model and a pair's network take microseconds a pair. */
  public boolean isSlow() {
    return !(scenario.model() instanceof IsotropicModel)
        || scenario.learns(controller).filter(Learns::needsSamples).isPresent();
  }

  /** Whether so many agents make the exact N-agent system, and if not, why. */
  public String system(int agents) {
    Workload work = workload(agents);
    Rounds rounds = work.rounds();
    List<String> reasons = new ArrayList<>();
    if (work.movesAtRandom()) {
      reasons.add("each agent meets one random partner, unless simulation.partners = all");
    } else if (!rounds.inLockstep() && agents % 2 == 1) {
      reasons.add("one agent of an odd count sits out, unless simulation.partners = all");
    }
    if (rounds.inLockstep() && rounds.blocks() > 1) {
      reasons.add(
          format(
              "each agent sees only a random island of %,d, unless simulation.island-size = all",
              rounds.islandSize()));
    }
    String measured =
        work.pairsAtRandom() ? ", but its cost or observables see one random partner" : "";
    return reasons.isEmpty()
        ? "the exact N-agent system" + measured
        : "not the exact N-agent system: " + String.join("; ", reasons);
  }

  /** The same for agents that are not yet counted. */
  public String systemOfAnyCount() {
    Rounds most = workload(Rounds.MAX_AGENTS).rounds();
    return most.inLockstep() && most.blocks() > 1
        ? system(2)
            + format(". From %,d agents on, each sees only its island", 2L * most.islandSize())
        : system(2);
  }

  /** The pairs beyond one an agent, and about how long they take. Empty if there are none. */
  public List<String> cost(Population initial, TaskJvm jvm) {
    Workload work = workload(initial.size());
    double others = othersPerAgent(work, initial);
    double pairs = others * initial.size() * steps();
    if (work.passesOverAllPairs() == 0 && !terms.hasOthers()) {
      return List.of();
    }
    return List.of(
        format(
            "%,.0f pairs an agent and step at the start, %.1e in all: roughly %s on %d cores",
            others, pairs, duration(pairs, jvm.cores()), jvm.cores()));
  }

  /** Refuses a simulation in which one process would look at too many pairs. */
  public void requireAffordable(Population initial, TaskJvm jvm) {
    Rounds rounds = workload(initial.size()).rounds();
    int largest = rounds.agents() - rounds.firstSlot(rounds.blocks() - 1);
    requireAffordable(
        initial,
        rounds.agents(),
        jvm.isLocal() ? rounds.agents() : largest,
        jvm.cores(),
        "simulation.agents");
  }

  /**
   * The same for a simulation of so many agents like those of a population.
   *
   * @param inOneProcess how many of them one process moves
   * @param key the one that sets their count
   */
  public void requireAffordable(
      Population like, int agents, int inOneProcess, int cores, String key) {
    Workload work = workload(agents);
    double others = othersPerAgent(work, like);
    double pairs = others * inOneProcess * steps();
    double most = MOST_PAIRS * cores / (isSlow() ? SLOW_PAIR : 1);
    if (pairs <= most) {
      return;
    }
    double share = most / pairs;
    int island = work.rounds().islandSize();
    List<String> ways = new ArrayList<>();
    if (share * island >= 2) {
      ways.add("simulation.island-size = " + Integer.highestOneBit((int) (share * island)));
    }
    ways.add(format("fewer steps, or a lower %s", key));
    if (terms.hasOthers()) {
      ways.add("a short range in every others(f, range), which spares the pairs beyond it");
    }
    if (scenario.simulation().allPartners()) {
      ways.add("simulation.partners = one, whose work grows only as N");
    }
    ways.add("more cores, or islands on a cluster");
    throw new InputException(
        format(
            "under %s, %,d agents would each look at %,.0f others in each of %,d steps. That is"
                + " %.1e pairs, or roughly %s, and the limit on %d cores is %.1e. The ways out:%n  %s",
            controller,
            inOneProcess,
            others,
            steps() - 1,
            pairs,
            duration(pairs, cores),
            cores,
            most,
            String.join("\n  ", ways)));
  }

  private Workload workload(int agents) {
    SimulationSettings settings = scenario.simulation();
    return new Workload(
        scenario.problem(), settings.time(), settings.rounds(agents, terms), terms, seesPartner);
  }

  private double othersPerAgent(Workload work, Population like) {
    Problem problem = scenario.problem();
    return work.othersPerAgent(
        () ->
            AgentSample.of(problem, like, SAMPLE, 0).toShow(SAMPLE).stream()
                .map(AgentSample.Agent::row)
                .toList());
  }

  /** The state after the last step is measured too. */
  private int steps() {
    return scenario.simulation().time().steps() + 1;
  }

  private String duration(double pairs, int cores) {
    double seconds = Math.max(1, pairs * SECONDS_PER_PAIR * (isSlow() ? SLOW_PAIR : 1) / cores);
    if (seconds < 7200) {
      return seconds < 120 ? format("%.0f s", seconds) : format("%.0f minutes", seconds / 60);
    }
    return seconds < 2e5
        ? format("%.0f hours", seconds / 3600)
        : format("%,.0f days", seconds / 86_400);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
