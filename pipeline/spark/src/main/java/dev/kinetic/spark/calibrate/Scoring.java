package dev.kinetic.spark.calibrate;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.fitting.leastsquares.MultivariateJacobianFunction;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;

/**
 * Fisher scoring in a trust region, by the Levenberg-Marquardt method of Commons Math. That sees
 * the recording only as a small problem with the same cost, gradient and information.
 */
final class Scoring {
  private static final int MOST_TRIALS = 100;

  /** The search ends where a step would gain this share of the squares, as in MINPACK. */
  private static final double TOLERANCE = 1e-8;

  /** Or less, so that it ends within a tenth of a standard error. */
  private static final double MOST_DECREMENT = 1e-2;

  /** Residuals of this share of the rates, squared, are those of an exact fit. */
  private static final double EXACT = 1e-20;

  /** The optimiser wants a positive cost. This lets the noise shrink by e¹⁰⁰. */
  private static final double HEADROOM = 200;

  private final Function<double[], Trial> likelihood;
  private final boolean hasNoise;
  private final IntPredicate blocks;
  private final IntPredicate isFree;

  /** Fits the free parameters to some blocks of time. */
  Scoring(
      Function<double[], Trial> likelihood,
      boolean hasNoise,
      IntPredicate blocks,
      IntPredicate isFree) {
    this.likelihood = likelihood;
    this.hasNoise = hasNoise;
    this.blocks = blocks;
    this.isFree = isFree;
  }

  /** The best trial of a search from one that is finite. */
  Trial improve(Trial start) {
    Search search = new Search(start);
    if (!isDone(start)) {
      try {
        // The first step may be as long as the start, rather than a hundred times that.
        new LevenbergMarquardtOptimizer()
            .withInitialStepBoundFactor(1)
            .withCostRelativeTolerance(1e-15)
            .withOrthoTolerance(0)
            .optimize(
                new LeastSquaresBuilder()
                    .model(search)
                    .start(start.values())
                    .target(new double[start.values().length + 1])
                    .checker((iteration, before, now) -> isDone(search.best))
                    .maxEvaluations(MOST_TRIALS)
                    .maxIterations(MOST_TRIALS)
                    .build());
      } catch (MathIllegalStateException stalled) {
        // The caller judges the best trial by isWithin, however the search ended.
      }
    }
    return search.best;
  }

  /** Whether the maximum is within so many squared standard errors, by the slope of a trial. */
  boolean isWithin(Trial trial, double decrement) {
    Sums sums = trial.over(blocks);
    double dispersion = sums.squares / (double) Math.max(1, sums.numbers);
    return new Information(sums, trial.widths(), isFree).decrement()
        <= Math.max(decrement * dispersion, EXACT * sums.signal);
  }

  /** The values after one Newton step from a trial, which costs no pass over the frames. */
  double[] step(Trial trial) {
    Sums sums = trial.over(blocks);
    double[] values =
        new Information(sums, trial.widths(), isFree).inverse().operate(sums.gradient());
    Arrays.setAll(values, k -> values[k] + trial.values()[k]);
    return values;
  }

  /** Whether one trial is more likely than another, which is finite. */
  boolean isBetter(Trial one, Trial other) {
    Search search = new Search(other);
    return search.cost(one) < search.cost(other);
  }

  private boolean isDone(Trial trial) {
    return isWithin(
        trial, Math.min(MOST_DECREMENT, TOLERANCE * (double) trial.over(blocks).numbers));
  }

  /** The small problem. Its last residual, which has no slope, makes up the rest of the cost. */
  private final class Search implements MultivariateJacobianFunction {
    private final Trial start;
    private final Sums first;
    private Trial best;

    Search(Trial start) {
      this.start = start;
      first = start.over(blocks);
      best = start;
    }

    @Override
    public Pair<RealVector, RealMatrix> value(RealVector point) {
      double[] values = point.toArray();
      Trial trial = Arrays.equals(values, start.values()) ? start : likelihood.apply(values);
      best = cost(trial) < cost(best) ? trial : best;
      // The optimiser never uses the slope of a trial that it rejects.
      Trial sloped = trial.isFinite() ? trial : best;
      Information information = new Information(sloped.over(blocks), sloped.widths(), isFree);
      double rest = Math.sqrt(Math.max(0, cost(trial) - information.decrement()));
      RealMatrix jacobian = MatrixUtils.createRealMatrix(values.length + 1, values.length);
      jacobian.setSubMatrix(information.jacobian().getData(), 0, 0);
      // From a start of all zeros, the optimiser's first step has the length 1 in these units.
      double unit = 1 / Math.sqrt(first.squares);
      return Pair.create(
          information.residuals().append(rest).mapMultiply(-unit), jacobian.scalarMultiply(unit));
    }

    /** −2 log-likelihood, up to a constant. */
    private double cost(Trial trial) {
      if (!trial.isFinite()) {
        return Double.POSITIVE_INFINITY;
      }
      Sums sums = trial.over(blocks);
      return sums.squares
          + (hasNoise ? 2 * (sums.logs - first.logs) + HEADROOM * (double) sums.numbers : 0);
    }
  }
}
