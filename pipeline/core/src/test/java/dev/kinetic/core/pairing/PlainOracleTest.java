package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.Sampling.Histogram;
import dev.kinetic.core.population.Population;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tiled engine against controlled Cucker-Smale in d = 1, written pair by pair. */
class PlainOracleTest {
  private static final double WEIGHT = 0.005;
  private static final Model MODEL = Runs.cuckerSmale(1);
  private static final Histogram SPEEDS = new Histogram(Histogram.SPEED, new Interval(0.5, 4), 7);
  private static final Sampling SAMPLING = new Sampling(List.of(SPEEDS), 1, 1);

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 10, 12})
  void statesStatisticsAndHistogramsMatchThePlainLoop(int stepsPerRound) {
    List<Double> lengths = IntStream.range(0, 14).mapToObj(n -> 0.002 + 0.001 * n).toList();
    SimulationPlan plan = plan(new TimeGrid(14, lengths, 0), new Rounds(8192, stepsPerRound));
    Population start = Runs.uniform(MODEL.shape(), 8192, -5, 5, 3);
    Runs.Outcome fast = Runs.run(plan, start);

    double[] rows = Runs.rows(start);
    int[][] partners = MatchingTest.partners(plan.rounds(), 14);
    for (int step = 0; step < 14; step++) {
      Observation seen = fast.steps.get(step);
      double[] v = IntStream.range(0, 8192).mapToDouble(agent -> rows[2 * agent + 1]).toArray();
      double mean = Arrays.stream(v).average().orElseThrow();
      double variance = Arrays.stream(v).map(y -> (y - mean) * (y - mean)).sum() / v.length;
      assertThat(seen.mean().get(0)).isCloseTo(mean, within(1e-13));
      assertThat(seen.variance()).isCloseTo(variance, within(1e-12));
      assertThat(seen.counts().get(0)).isEqualTo(speedCounts(v));
      assertThat(seen.tracks()).hasSize(Sampling.TRACKED);
      assertThat(seen.tracks().get(77).state().get(1)).isCloseTo(v[77], within(1e-12));
      double effort = plainStep(partners[step], plan.time().dt(step), rows);
      assertThat(seen.runningCost()).isCloseTo(variance + effort / v.length, within(1e-11));
    }
    assertThat(
            IntStream.range(0, rows.length)
                .mapToDouble(i -> Math.abs(fast.rows[i] - rows[i]))
                .max()
                .orElseThrow())
        .isLessThan(1e-12);
  }

  @ParameterizedTest
  @CsvSource({"20011, 12", "70001, 3"})
  void threadsAndTheCuttingOfRoundsChangeNoBit(int agents, int stepsPerRound) {
    SimulationPlan plan = plan(TimeGrid.of(27, 0.01), new Rounds(agents, stepsPerRound));
    Population start = Runs.uniform(MODEL.shape(), agents, -5, 5, 3);
    Runs.Outcome whole = Runs.run(plan, start);
    for (int threads : new int[] {1, 3, 11}) {
      try (InMemorySimulation simulation = new InMemorySimulation(plan, start, threads)) {
        List<Observation> steps = new ArrayList<>();
        while (steps.size() <= 27) {
          steps.addAll(simulation.run(plan.leg(steps.size(), steps.size() + threads)));
        }
        assertThat(Runs.rows(simulation, start)).isEqualTo(whole.rows);
        assertThat(comparable(steps)).isEqualTo(comparable(whole.steps));
      }
    }
  }

  @Test
  void theChosenAgentsAreTrackedInTheirOrder() {
    Sampling chosen = new Sampling(List.of(), 0, 2, List.of(69_999, 3, 80_000, 32_771));
    SimulationPlan plan =
        new SimulationPlan(
            MODEL,
            Controllers.exact(MODEL),
            TimeGrid.of(12, 0.01),
            new Rounds(70_001, 3),
            chosen,
            5);
    Runs.Outcome outcome = Runs.run(plan, Runs.uniform(MODEL.shape(), 70_001, -5, 5, 3));

    for (int step = 0; step <= 12; step += 2) {
      assertThat(outcome.steps.get(step).tracks())
          .map(Observation.Track::agent)
          .containsExactly(69_999, 3, 32_771);
    }
    assertThat(outcome.last().tracks().get(1).state())
        .containsExactly(outcome.rows[6], outcome.rows[7]);
  }

  private static List<List<?>> comparable(List<Observation> steps) {
    return steps.stream()
        .<List<?>>map(
            seen ->
                List.of(
                    seen.mean(),
                    seen.variance(),
                    seen.runningCost(),
                    Arrays.toString(seen.counts().get(0)),
                    seen.tracks()))
        .toList();
  }

  private static SimulationPlan plan(TimeGrid time, Rounds rounds) {
    return new SimulationPlan(
        MODEL, Controllers.exact(MODEL), time, rounds, SAMPLING, MatchingTest.SEED);
  }

  private static int[] speedCounts(double[] v) {
    int[] counts = new int[9];
    Arrays.stream(v).forEach(y -> counts[Math.min(8, (int) (2 * Math.abs(y)))]++);
    return counts;
  }

  /** The closed-form gain is that of the NumPy baseline. Returns the summed control cost. */
  private static double plainStep(int[] partners, double dt, double[] rows) {
    double effort = 0;
    for (int agent = 0; agent < partners.length; agent++) {
      if (agent < partners[agent]) {
        int i = 2 * agent;
        int j = 2 * partners[agent];
        double kernel = 1 / (1 + (rows[i] - rows[j]) * (rows[i] - rows[j]));
        double a = 1 - 2 * dt * kernel;
        double g = dt * dt / WEIGHT;
        double c = 1 - a * a - g;
        double riccati = (Math.sqrt(c * c + 4 * g) - c) / (2 * g);
        double gain = 0.5 * dt * riccati * a / (WEIGHT + dt * dt * riccati);
        double dv = rows[j + 1] - rows[i + 1];
        effort += 2 * WEIGHT * gain * gain * dv * dv;
        rows[i] += dt * rows[i + 1];
        rows[j] += dt * rows[j + 1];
        rows[i + 1] += dt * (kernel + gain) * dv;
        rows[j + 1] -= dt * (kernel + gain) * dv;
      }
    }
    return effort;
  }
}
