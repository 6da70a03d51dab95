package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Problems;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.Lanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Islands whose agents see each other. {@link NBodyTest} has the single one without chance. */
class LockstepTest {
  private static final String LINE = "model.order = 1; model.dimension = 1; ";

  @Property(tries = 60, seed = "4")
  void couplesHoldEveryAgentOnce(
      @ForAll @IntRange(min = 2, max = 70_000) int n, @ForAll boolean oneByOne, @ForAll long key) {
    Couples couples = new Couples(n, oneByOne, key);
    double[] visits = new double[n];
    double[] byLane = new double[Tile.LANES];
    List<Lanes> sides = List.of(new Lanes(), new Lanes());
    for (int batch = 0; batch < couples.batches(); batch++) {
      couples.fill(batch, sides.get(0), sides.get(1));
      assertThat(sides.get(0).size).isPositive().isEqualTo(sides.get(1).size);
      for (Lanes lanes : sides) {
        lanes.read(visits, byLane);
        Arrays.setAll(byLane, lane -> byLane[lane] + 1);
        lanes.write(byLane, visits);
      }
    }
    visits[couples.oddPlace()] += n % 2;
    assertThat(Arrays.stream(visits).distinct()).containsExactly(1.0);
  }

  @ParameterizedTest
  @CsvSource({"3500, 1000, 1000 1000 1500", "140000, 0, 65536 74464", "90000, 0, 90000"})
  void aMeanIsThatOfTheIsland(int agents, int size, String sizes) {
    Problem problem = Problems.of(LINE + "model.force = 'mean(x) - x'");
    Rounds rounds = Rounds.auto(agents).on(new Islands(size, false));
    double[] rows =
        Runs.run(
                plan(problem, TimeGrid.of(1, 1), rounds),
                Runs.uniform(problem.shape(), agents, 0, 1, 2))
            .rows;
    assertThat(
            Arrays.stream(rows)
                .boxed()
                .collect(Collectors.groupingBy(x -> Math.round(1e9 * x), Collectors.counting()))
                .values()
                .stream()
                .sorted()
                .map(String::valueOf))
        .containsExactly(sizes.split(" ", -1));
  }

  /**
   * With x' = x + a·(x* − x) + b·(mean − x), the variance falls by (1 − a − b)² + a² a step. Agents
   * that met those near them in the file, or in their cells, would lose less.
   */
  @ParameterizedTest
  @CsvSource({"5000, 0", "70000, 0", "20000, 1e-300 * others(1; 0.0001)"})
  void randomPartnersAreThoseOfTheWholeIsland(int agents, String more) {
    Problem problem =
        Problems.of(
            LINE
                + "model.alignment = '1'; model.force = '(mean(x) - x) / 2 + "
                + more.replace(';', ',')
                + "'");
    double[][] sorted = new double[agents][];
    Arrays.setAll(sorted, agent -> new double[] {(double) agent / agents});
    Runs.Outcome run =
        Runs.run(
            plan(problem, TimeGrid.of(10, 0.1), Rounds.auto(agents)),
            Runs.of(problem.shape(), sorted));
    assertThat(run.last().variance())
        .isCloseTo(
            Math.pow(0.85 * 0.85 + 0.01, 10) / 12, withinPercentage(300 / Math.sqrt(agents)));
  }

  @ParameterizedTest
  @CsvSource({
    "9001, 0, false, mean(v) - v + v_other",
    "9001, 0, false, others(v_other; 0.3)",
    "9001, 1000, false, others(v_other; 0.3) + v_other",
    "701, 0, true, others(v_other; 0.3) + v_other"
  })
  void threadsAndAFreshStartInMidRoundChangeNoBit(
      int agents, int size, boolean allPartners, String force) {
    Problem problem =
        Problems.of(
            "model.noise = 0.5; model.domain.box = [-5, 5]; model.domain.boundary = 'periodic'; "
                + ("model.force = '" + force.replace(';', ',') + "'"));
    Rounds rounds = new Rounds(agents, 4).on(new Islands(size, allPartners));
    SimulationPlan plan = plan(problem, TimeGrid.of(9, 0.1), rounds);
    Population start = Runs.uniform(problem.shape(), agents, -5, 5, 1);
    Runs.Outcome whole = Runs.run(plan, start);

    try (InMemorySimulation first = new InMemorySimulation(plan, start, 1)) {
      List<Observation> steps = new ArrayList<>(first.runUntil(6));
      double[] flat = Runs.rows(first, start);
      double[][] rows = new double[agents][];
      Arrays.setAll(rows, agent -> Arrays.copyOfRange(flat, 4 * agent, 4 * agent + 4));
      try (InMemorySimulation second =
          new InMemorySimulation(plan, Runs.of(problem.shape(), rows), 5)) {
        second.resumeAt(6, first.interval());
        steps.addAll(second.run());
        assertThat(Runs.rows(second, start)).isEqualTo(whole.rows);
      }
      assertThat(steps).usingRecursiveComparison().isEqualTo(whole.steps);
    }
  }

  /** From 8 islands on, they stay in their tiles. Each then shrinks and spreads about its mean. */
  @ParameterizedTest
  @ValueSource(ints = {(1 << 19) + 777, 1 << 20})
  void manyIslandsTakeNestedMeansAtEveryStep(int agents) {
    Problem problem =
        Problems.of(
            LINE + "model.force = '(x - mean(x)) * (1 / sqrt(mean((x - mean(x))^2)) - 1) / 2'");
    SimulationPlan plan = plan(problem, TimeGrid.of(4, 1), Rounds.autoWithIslands(agents));
    assertThat(TileMeans.serves(plan)).isTrue();
    Population start = Runs.uniform(problem.shape(), agents, 0, 12, 2);
    Runs.Outcome run = Runs.run(plan, start);
    // The standard deviation s goes to (1 + s)/2. The islands' means add 12/65,536 to the variance.
    double spread = 1 + (Math.sqrt(run.steps.get(0).variance()) - 1) / 16;
    assertThat(run.last().variance()).isCloseTo(spread * spread, withinPercentage(0.05));
    assertThat(run.last().mean().get(0))
        .isCloseTo(run.steps.get(0).mean().get(0), withinPercentage(1e-10));
    try (InMemorySimulation cut = new InMemorySimulation(plan, start, 1)) {
      cut.runUntil(3);
      cut.run();
      assertThat(Arrays.equals(Runs.rows(cut, start), run.rows)).isTrue();
    }
  }

  @Test
  void aStateThatBlowsUpAmongNeighboursIsNamed() {
    Problem problem =
        Problems.of(LINE + "model.self = '1e30'; model.force = 'others(x_other, 0.1)'");
    SimulationPlan plan = plan(problem, TimeGrid.of(20, 1), Rounds.auto(100));
    assertThatThrownBy(() -> Runs.run(plan, Runs.uniform(problem.shape(), 100, 1, 2, 1)))
        .isInstanceOfSatisfying(
            DivergenceException.class, at -> assertThat(at.step()).isEqualTo(5));
  }

  @Test
  void anAgentWithNoNeighbourIsNamedWithItsStep() {
    Problem problem = Problems.of(LINE + "model.force = 'others(x_other, 1) / others(1, 1)'");
    SimulationPlan plan = plan(problem, TimeGrid.of(2, 1), Rounds.auto(3));
    assertThatThrownBy(
            () -> Runs.run(plan, Runs.of(problem.shape(), new double[][] {{0}, {0.5}, {7}})))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("at step 0", "model.force", "x1 = 7.0");
  }

  private static SimulationPlan plan(Problem problem, TimeGrid time, Rounds rounds) {
    return new SimulationPlan(problem, Controllers.none(), time, rounds, Sampling.NONE, 1);
  }
}
