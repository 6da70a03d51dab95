package dev.kinetic.benchmarks;

import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Observation;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.spark.settings.Scenario;
import java.util.List;
import java.util.stream.IntStream;

/** What rounds cost in noise and in bias, against a shuffle at every step, under exact control. */
public final class RoundsNoise {
  private static final int AGENTS = 1 << 16;
  private static final int SEEDS = 60;
  private static final int STEPS = 18;

  private record Result(double cost, double variance) {}

  private RoundsNoise() {}

  public static void main(String[] unused) {
    System.out.println(
        "| model | k | noise of the cost | its bias, % | noise of the variance | its bias, % |");
    System.out.println("|---|---|---|---|---|---|");
    for (String model : List.of("sznajd", "cucker-smale", "quasi-morse")) {
      List<Result> literal = results(model, 1);
      for (int k : new int[] {1, Rounds.auto(AGENTS).stepsPerRound(), Rounds.MAX_STEPS_PER_ROUND}) {
        List<Result> rounds = k == 1 ? literal : results(model, k);
        String cost = Bias.compare(rounds, literal, Result::cost);
        String variance = Bias.compare(rounds, literal, Result::variance);
        System.out.println("| " + model + " | " + k + " | " + cost + " | " + variance + " |");
      }
    }
  }

  private static List<Result> results(String model, int k) {
    return IntStream.range(0, SEEDS).parallel().mapToObj(seed -> result(model, k, seed)).toList();
  }

  private static Result result(String model, int k, int seed) {
    String dimension = "model.dimension=" + (model.equals("sznajd") ? 1 : 3);
    Scenario scenario =
        Shipped.scenario(model, dimension, "seed=" + seed, "simulation.agents=" + AGENTS);
    double dt = scenario.simulation().time().dt(0);
    SimulationPlan plan =
        new SimulationPlan(
            scenario.model(),
            Controllers.exact(scenario.model()),
            TimeGrid.of(STEPS, dt),
            new Rounds(AGENTS, k),
            Sampling.NONE,
            seed);
    try (InMemorySimulation run = new InMemorySimulation(plan, Shipped.population(scenario), 1)) {
      List<Observation> steps = run.run();
      double cost = dt * steps.stream().limit(STEPS).mapToDouble(Observation::runningCost).sum();
      return new Result(cost, steps.get(STEPS).variance());
    }
  }
}
