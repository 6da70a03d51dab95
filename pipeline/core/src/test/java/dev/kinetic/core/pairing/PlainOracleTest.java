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
      double effort = plainStep(plan, step, rows);
      assertThat(seen.runningCost()).isCloseTo(variance + effort / v.length, within(1e-11));
    }
    assertThat(
            IntStream.range(0, rows.length)
                .mapToDouble(i -> Math.abs(fast.rows[i] - rows[i]))
                .max()
                .orElseThrow())
        .isLessThan(1e-12);
  }

  @Test
  void threadsAndTheCuttingOfRoundsChangeNoBit() {
    SimulationPlan plan = plan(TimeGrid.of(27, 0.01), new Rounds(20_011, 12));
    Population start = Runs.uniform(MODEL.shape(), 20_011, -5, 5, 3);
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
    return new SimulationPlan(MODEL, Controllers.exact(MODEL), time, rounds, SAMPLING, 5);
  }

  private static int[] speedCounts(double[] v) {
    int[] counts = new int[9];
    Arrays.stream(v).forEach(y -> counts[Math.min(8, (int) (2 * Math.abs(y)))]++);
    return counts;
  }

  /** The closed-form gain is that of the NumPy baseline. Returns the summed control cost. */
  private static double plainStep(SimulationPlan plan, int step, double[] rows) {
    SlotPermutation slots = plan.slots(plan.leg(step, step + 1));
    int bit = 1 << (step % plan.rounds().stepsPerRound());
    double dt = plan.time().dt(step);
    double effort = 0;
    for (int slot = 0; slot < rows.length / 2; slot++) {
      if ((slot & bit) == 0) {
        int i = 2 * slots.agentAt(slot);
        int j = 2 * slots.agentAt(slot ^ bit);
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
