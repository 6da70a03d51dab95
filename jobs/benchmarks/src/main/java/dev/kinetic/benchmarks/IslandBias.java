package dev.kinetic.benchmarks;

import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.spark.settings.Scenario;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What islands cost in bias, against a shuffle at every step from the same populations.
 *
 * <p>The arguments are log₂ of an island's size, the count of seeds, and a pattern that picks cases
 * such as {@code kuramoto/none/600}. A population is 16 islands. The bias falls as 1/size and the
 * noise only as 1/√size, so the default of 2¹¹ shows in a minute what would take the real islands
 * of 2¹⁶ many hours.
 */
public final class IslandBias {
  private static final int ISLAND_COUNT_BITS = 4;

  private static final List<Case> CASES =
      List.of(
          new Case("dorsogna-mill", "none", 600),
          new Case("dorsogna-mill", "exact", 200),
          new Case("dorsogna-mill", "exact", 400),
          new Case("hegselmann-krause", "none", 400),
          new Case("kuramoto", "none", 600),
          new Case("cucker-smale", "none", 400, "model.dimension=3"),
          new Case("cucker-smale", "exact", 40, "model.dimension=3"));

  private record Case(String scenario, String controller, int steps, List<String> assignments) {
    Case(String scenario, String controller, int steps, String... assignments) {
      this(scenario, controller, steps, List.of(assignments));
    }
  }

  /** {@code last} is the scenario's first observable at the end, or else the variance. */
  private record Result(int stays, double cost, double last) {}

  private IslandBias() {}

  public static void main(String[] arguments) {
    int islandBits = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 11;
    int seeds = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 12;
    int agents = 1 << (islandBits + ISLAND_COUNT_BITS);
    Rounds islands = new Rounds(agents, Rounds.auto(agents).stepsPerRound(), islandBits);
    System.out.println(
        "| scenario | controller | steps | rounds a stay | noise of the cost | its bias, % |"
            + " noise of the last value | its bias, % |");
    System.out.println("|---|---|---|---|---|---|---|---|");
    String wanted = arguments.length > 2 ? arguments[2] : ".*";
    for (Case each : CASES) {
      if (!(each.scenario + "/" + each.controller + "/" + each.steps).matches(wanted)) {
        continue;
      }
      List<Result> literal = results(each, new Rounds(agents, 1), seeds);
      List<Result> results = results(each, islands, seeds);
      int rounds = each.steps / islands.stepsPerRound() + 1;
      System.out.printf(
          Locale.ROOT,
          "| `%s` | `%s` | %d | %.1f | %s | %s |%n",
          each.scenario,
          each.controller,
          each.steps,
          rounds / results.stream().mapToInt(Result::stays).average().orElseThrow(),
          Bias.compare(results, literal, Result::cost),
          Bias.compare(results, literal, Result::last));
    }
  }

  private static List<Result> results(Case each, Rounds rounds, int seeds) {
    return IntStream.range(0, seeds).parallel().mapToObj(s -> result(each, rounds, s)).toList();
  }

  private static Result result(Case each, Rounds rounds, int seed) {
    List<String> assignments = new ArrayList<>(each.assignments);
    assignments.addAll(List.of("seed=" + seed, "simulation.agents=" + rounds.agents()));
    Scenario scenario = Shipped.scenario(each.scenario, assignments.toArray(String[]::new));
    double dt = scenario.simulation().time().dt(0);
    SimulationPlan plan =
        new SimulationPlan(
            scenario.problem(),
            ControllerRegistry.find(each.controller).orElseThrow().make(scenario.problem()),
            TimeGrid.of(each.steps, dt),
            rounds,
            Sampling.NONE,
            seed);
    List<Observation> steps = new ArrayList<>();
    Set<Integer> stays = new HashSet<>();
    try (InMemorySimulation run = new InMemorySimulation(plan, Shipped.population(scenario), 1)) {
      while (run.step() <= each.steps) {
        stays.add(run.stay().firstRound());
        steps.addAll(run.runUntil(rounds.nextRound(run.step())));
      }
    }
    Observation last = steps.get(each.steps);
    return new Result(
        stays.size(),
        dt * steps.stream().limit(each.steps).mapToDouble(Observation::runningCost).sum(),
        last.readings().observables().stream().findFirst().orElse(last.variance()));
  }
}
