package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.Problems;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Islands of 2,048, on which everything shows 32 times as much as on real ones. */
class IslandsTest {
  private static final int AGENTS = 40_009;
  private static final int ROUND = 4;
  private static final Rounds ISLANDS = new Rounds(AGENTS, ROUND, 11);
  private static final double DT = 0.01;

  @Test
  void onlyLargePopulationsGetThem() {
    assertThat(Rounds.autoWithIslands((1 << 20) - 1)).isEqualTo(Rounds.auto((1 << 20) - 1));
    assertThat(Rounds.autoWithIslands(1 << 20)).isEqualTo(new Rounds(1 << 20, 7, 16));
    assertThat(Rounds.autoWithIslands(Rounds.MAX_AGENTS).blocks()).isEqualTo(30_517);
  }

  @Test
  void withoutContractionIntervalsGrowToTheLongest() {
    assertThat(intervals(plan("0", ISLANDS, 400)).stream().map(ShuffleInterval::length).limit(5))
        .startsWith(1)
        .isSorted()
        .endsWith(ShuffleInterval.MOST_ROUNDS);
  }

  /** At a rate of 40, a step takes the variance down to 0.52 of itself. */
  @Test
  void underStrongContractionEveryRoundDealsTheWholePopulation() {
    SimulationPlan plan = plan("40", new Rounds(AGENTS, 8, 11), 40);
    assertThat(run(plan).rows).isEqualTo(run(plan("40", new Rounds(AGENTS, 8), 40)).rows);
  }

  /**
   * With a = rate·dt, a step multiplies the variance by (1 − a)² + a², here to 1.4·10⁻⁷ in all. On
   * islands that never met again it would stall at 1/2,048. Each eightfold fall may add a bias of
   * 7/2,048, which makes 2.6%, and the noise over seeds is under 1%.
   */
  @Test
  void underMildContractionTheVarianceFallsAtItsRate() {
    SimulationPlan plan = plan("2", ISLANDS, 400);
    List<Observation> steps = run(plan).steps;
    assertThat(intervals(plan).stream().mapToInt(ShuffleInterval::length).max().orElseThrow())
        .isGreaterThan(8);
    assertThat(steps.get(400).variance() / steps.get(0).variance())
        .isCloseTo(Math.pow(0.98 * 0.98 + 0.02 * 0.02, 400), withinPercentage(6));
  }

  /**
   * At a rate of 25 a step takes the variance to 0.625 of itself. Tiles that stayed and met twice
   * in a round would keep their means apart, and end severalfold too high. The noise is 2%.
   */
  @ParameterizedTest
  @CsvSource({
    "65536, 3",
    "65536, 9",
    "100003, 3",
    "300000, 5",
    "300000, 7",
    "66047, 3",
    "66049, 3"
  })
  void underLongAndStrongContractionTheVarianceFallsAtItsRate(int agents, int stepsPerRound) {
    SimulationPlan plan = plan("25", new Rounds(agents, stepsPerRound), 60);
    Runs.Outcome outcome = Runs.run(plan, Runs.uniform(plan.problem().shape(), agents, -1, 1, 1));

    assertThat(outcome.last().variance() / outcome.steps.get(0).variance())
        .isCloseTo(Math.pow(0.625, 60), withinPercentage(10));
  }

  @Test
  void contractionThatSetsInLateEndsTheInterval() {
    SimulationPlan plan = plan("t < 1.095 ? 0 : 10", ISLANDS, 210);
    List<ShuffleInterval> intervals = intervals(plan);
    assertThat(intervals)
        .anyMatch(
            interval ->
                interval.length() == ShuffleInterval.MOST_ROUNDS
                    && intervals.get(intervals.indexOf(interval) + 1).firstRound()
                        < interval.firstRound() + 20);
    List<Observation> steps = run(plan).steps;
    assertThat(steps.get(210).variance() / steps.get(0).variance())
        .isCloseTo(Math.pow(0.9 * 0.9 + 0.1 * 0.1, 100), withinPercentage(15));
  }

  /**
   * Friction takes every island's mean velocity to 0, so only the positions show that each island
   * gathers at its own centre. Left at that, their variance would stall at 1/2,048 of the first.
   */
  @Test
  void islandsThatPartOnlyInTheirPositionsAreDealtAgain() {
    Problem gathering =
        Problems.of("model.dimension = 1; model.self = '-30'; model.attraction = '100'");
    double[] variances =
        Stream.of(ISLANDS, new Rounds(AGENTS, ROUND))
            .map(rounds -> plan(gathering, rounds, 200))
            .mapToDouble(plan -> run(plan).last().variance())
            .toArray();
    assertThat(variances[0]).isCloseTo(variances[1], withinPercentage(10));
  }

  private static SimulationPlan plan(String rate, Rounds rounds, int steps) {
    String force = "model.force = '(" + rate + ") * (x1_other - x1)'";
    return plan(Problems.of("model.order = 1; model.dimension = 1;" + force), rounds, steps);
  }

  private static SimulationPlan plan(Problem problem, Rounds rounds, int steps) {
    return new SimulationPlan(
        problem, Controllers.none(), TimeGrid.of(steps, DT), rounds, Sampling.NONE, 1);
  }

  private static Population start(SimulationPlan plan) {
    return Runs.uniform(plan.problem().shape(), AGENTS, -1, 1, 1);
  }

  private static Runs.Outcome run(SimulationPlan plan) {
    return Runs.run(plan, start(plan));
  }

  /** Each as it was planned. */
  private static List<ShuffleInterval> intervals(SimulationPlan plan) {
    List<ShuffleInterval> intervals = new ArrayList<>();
    try (InMemorySimulation simulation = new InMemorySimulation(plan, start(plan), 2)) {
      while (simulation.step() <= plan.time().steps()) {
        intervals.add(simulation.interval());
        simulation.runUntil(plan.rounds().nextRound(simulation.step()));
      }
    }
    return intervals.stream().distinct().toList();
  }
}
