package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kinetic.core.model.Model;
import dev.kinetic.core.population.Population;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class CollectiveBehaviourTest {
  /** 20.82 is the cost that the NumPy baseline in jobs/benchmarks prints for this run. */
  @Test
  void aMillionCuckerSmaleAgentsCostWhatNumPyFindsAndKeepTheirMeanVelocity() {
    Model model = Runs.cuckerSmale(15);
    Runs.Outcome outcome =
        Runs.run(
            Runs.exact(model, TimeGrid.of(30, 0.05), Rounds.auto(1 << 20), 1),
            Runs.uniform(model.shape(), 1 << 20, -5, 5, 1));
    assertThat(outcome.cost(0.05)).isCloseTo(20.82, withinPercentage(1));
    for (Observation step : outcome.steps) {
      for (int axis = 0; axis < 15; axis++) {
        assertThat(step.mean().get(axis))
            .isCloseTo(outcome.steps.get(0).mean().get(axis), within(1e-12));
      }
    }
  }

  @Test
  void sznajdPolarisesWhenLeftAlone() {
    Model model = Runs.sznajd();
    double[] opinions =
        Runs.run(
                Runs.free(model, TimeGrid.of(1000, 0.01), Rounds.auto(4096), 1),
                Runs.uniform(model.shape(), 4096, -1, 1, 1))
            .rows;
    assertThat(Arrays.stream(opinions).filter(x -> x > 0.99).count()).isGreaterThan(1600);
    assertThat(Arrays.stream(opinions).filter(x -> x < -0.99).count()).isGreaterThan(1600);
    assertThat(Arrays.stream(opinions).filter(x -> Math.abs(x) < 0.99).count()).isLessThan(40);
  }

  @Test
  void controlledSznajdReachesItsTarget() {
    Model model = Runs.sznajd();
    double[] opinions =
        Runs.run(
                Runs.exact(model, TimeGrid.of(300, 0.01), Rounds.auto(4096), 1),
                Runs.uniform(model.shape(), 4096, -0.5, 1, 1))
            .rows;
    assertThat(Arrays.stream(opinions).map(Math::abs).max().orElseThrow()).isLessThan(1e-4);
  }

  /** A uniform law of width w has variance w²/12. E[v²] − E[v]² would keep no digit of it here. */
  @Test
  void aVarianceFarUnderTheSquaredMeanIsMeasured() {
    Model model = Runs.cuckerSmale(1);
    Population start = Runs.uniform(model.shape(), 100_000, 1000, 1000 + 1e-7, 1);
    SimulationPlan plan = Runs.free(model, TimeGrid.of(1, 0.05), Rounds.auto(100_000), 1);
    assertThat(Runs.run(plan, start).steps.get(0).variance())
        .isCloseTo(1e-14 / 12, withinPercentage(2));
  }

  @Test
  void theOddAgentOutOnlyDrifts() {
    Model model = Runs.cuckerSmale(1);
    Population start = Runs.uniform(model.shape(), 3, -1, 1, 1);
    double[] before = Runs.rows(start);
    double[] after =
        Runs.run(Runs.exact(model, TimeGrid.of(1, 0.05), Rounds.auto(3), 1), start).rows;
    assertThat(List.of(1, 3, 5)).filteredOn(v -> after[v] == before[v]).hasSize(1);
    assertThat(List.of(0, 2, 4)).allMatch(x -> after[x] == before[x] + 0.05 * before[x + 1]);
  }

  /** The share of 50,000 pairs has a deviation of 0.0019, so 0.01 is over five of them. */
  @Test
  void aPairInteractsWithProbabilityDtOverEpsilonAndStrengthEpsilon() {
    Model model = Runs.cuckerSmale(1);
    Rounds rounds = Rounds.auto(100_000);
    Population start = Runs.uniform(model.shape(), 100_000, -1, 1, 1);
    double[] before = Runs.rows(start);
    Runs.Outcome always = Runs.run(Runs.exact(model, TimeGrid.of(1, 0.2), rounds, 1), start);
    Runs.Outcome sometimes =
        Runs.run(Runs.exact(model, new TimeGrid(1, List.of(0.05), 0.2), rounds, 1), start);
    double[] expected = before.clone();
    int interacted = 0;
    for (int x = 0; x < before.length; x += 2) {
      expected[x] += 0.05 * before[x + 1];
      if (sometimes.rows[x + 1] != before[x + 1]) {
        expected[x + 1] = always.rows[x + 1];
        interacted++;
      }
    }
    assertThat(sometimes.rows).isEqualTo(expected);
    assertThat(interacted / 100_000.0).isCloseTo(0.25, within(0.01));
    assertThat(sometimes.steps.get(0).runningCost())
        .isCloseTo(always.steps.get(0).runningCost(), withinPercentage(1));
  }
}
