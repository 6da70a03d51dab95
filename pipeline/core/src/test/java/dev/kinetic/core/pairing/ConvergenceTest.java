package dev.kinetic.core.pairing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Interaction;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.population.Population;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Rates are slopes in a log-log plot: 1 in epsilon for moments, and 1/2 in N for their noise. */
class ConvergenceTest {
  private static final double ALIGNMENT = 1;
  private static final double WEIGHT = 0.5;
  private static final Model LINEAR =
      new IsotropicModel(
          "linear", new Shape(1, 1), new Cost(List.of(0.0), WEIGHT), new ConstantAlignment());
  private static final Model FLOCK = Runs.cuckerSmale(1);

  /**
   * By the paper's Remark on the linear case, the mean-field mean decays at the rate 1/√γ and each
   * deviation from it at the rate p + π_d/γ.
   */
  private static final double MEAN_DECAY = Math.exp(-1 / Math.sqrt(WEIGHT));

  private static final double PI_D =
      Math.sqrt(WEIGHT)
          / 2
          * (1
              - 2 * Math.sqrt(WEIGHT) * ALIGNMENT
              + Math.sqrt(1 + 4 * WEIGHT * ALIGNMENT * ALIGNMENT));
  private static final double VARIANCE_DECAY = Math.exp(-2 * (ALIGNMENT + PI_D / WEIGHT));

  @Test
  void theLinearMeanFieldIsApproachedAtFirstOrderInEpsilon() {
    Runs.Outcome coarse = linear(1 << 20, 16, 1);
    Runs.Outcome fine = linear(1 << 20, 64, 1);
    assertThat(rate(varianceError(coarse), varianceError(fine), 4)).isCloseTo(1, within(0.15));
    // The mean shrinks by 1 − ελ + (ελ)²/2 + O(ε³) a step, as exp(−ελ) does, so it gains an order.
    assertThat(rate(meanError(coarse), meanError(fine), 4)).isCloseTo(2, within(0.15));
  }

  /** Over 60 seeds a slope across a factor of 64 in N has a deviation of 0.03. */
  @Test
  void theLinearMeanFieldIsApproachedAsOneOverRootN() {
    IntToDoubleFunction error =
        agents ->
            rootMeanSquare(
                60, seed -> linear(agents, 100, seed).last().mean().get(0) - 0.5 * MEAN_DECAY);
    assertThat(rate(error.applyAsDouble(128), error.applyAsDouble(8192), 64))
        .isCloseTo(0.5, within(0.15));
  }

  @Test
  void allPairsCuckerSmaleIsApproachedAsEpsilonFalls() {
    Population start = Runs.uniform(FLOCK.shape(), 2048, -2, 2, 1);
    double[] direct = AllPairs.cuckerSmale(Runs.rows(start), 8);
    // An agent meets 1/ε random partners, so its own path converges as √ε.
    IntToDoubleFunction pathError =
        steps -> {
          double[] rows = flock(start, steps, 1).rows;
          return rootMeanSquare(rows.length, i -> rows[i] - direct[i]);
        };
    assertThat(rate(pathError.applyAsDouble(16), pathError.applyAsDouble(256), 16))
        .isCloseTo(0.5, within(0.1));
    // Positions show the first order. In the velocities' variance it cancels for a flat kernel.
    IntToDoubleFunction bias =
        steps ->
            IntStream.range(0, 200)
                    .mapToDouble(seed -> AllPairs.positionVariance(flock(start, steps, seed).rows))
                    .average()
                    .orElseThrow()
                - AllPairs.positionVariance(direct);
    assertThat(rate(bias.applyAsDouble(4), bias.applyAsDouble(16), 4)).isCloseTo(1, within(0.25));
  }

  /** With ε = 1/N, the bias and the noise √(ε/N) of the variance both fall as 1/N. */
  @Test
  void allPairsCuckerSmaleIsApproachedAsNGrowsAndEpsilonFalls() {
    IntToDoubleFunction error =
        agents ->
            rootMeanSquare(
                40,
                seed -> {
                  Population start = Runs.uniform(FLOCK.shape(), agents, -2, 2, seed);
                  return flock(start, agents, seed).last().variance()
                      - AllPairs.velocityVariance(AllPairs.cuckerSmale(Runs.rows(start), 8));
                });
    assertThat(rate(error.applyAsDouble(16), error.applyAsDouble(256), 16))
        .isCloseTo(1, within(0.25));
  }

  private static Runs.Outcome linear(int agents, int steps, int seed) {
    return Runs.run(
        Runs.exact(LINEAR, TimeGrid.of(steps, 1.0 / steps), Rounds.auto(agents), seed),
        Runs.uniform(LINEAR.shape(), agents, 0, 1, seed));
  }

  private static Runs.Outcome flock(Population start, int steps, int seed) {
    TimeGrid time = TimeGrid.of(steps, 1.0 / steps);
    return Runs.run(Runs.free(FLOCK, time, Rounds.auto(start.size()), seed), start);
  }

  private static double varianceError(Runs.Outcome run) {
    return run.last().variance() / run.steps.get(0).variance() - VARIANCE_DECAY;
  }

  private static double meanError(Runs.Outcome run) {
    return run.last().mean().get(0) / run.steps.get(0).mean().get(0) - MEAN_DECAY;
  }

  private static double rate(double coarseError, double fineError, int refinement) {
    return Math.log(Math.abs(coarseError / fineError)) / Math.log(refinement);
  }

  private static double rootMeanSquare(int count, IntToDoubleFunction value) {
    return Math.sqrt(IntStream.range(0, count).mapToDouble(value).map(e -> e * e).sum() / count);
  }

  private record ConstantAlignment() implements Interaction {
    @Override
    public Terms terms() {
      return new Terms(false, true, false, true);
    }

    @Override
    public Evaluator newEvaluator() {
      return pairs -> {
        Arrays.fill(pairs.coefficientsA.alignment, ALIGNMENT);
        Arrays.fill(pairs.coefficientsB.alignment, ALIGNMENT);
      };
    }
  }
}
