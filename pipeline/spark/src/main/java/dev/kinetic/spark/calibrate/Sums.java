package dev.kinetic.spark.calibrate;

import dev.kinetic.core.numeric.Accumulate;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * The likelihood of some rates, with its derivatives. With σ a rate's standard deviation, or the
 * same number for all under least squares, z is its residual divided by σ.
 */
final class Sums implements Serializable {
  /** Tracks are dealt into so many groups, which count as independent. */
  static final int TRACK_GROUPS = 64;

  private static final long serialVersionUID = 1L;

  /** Each agent's rate is one number for each axis. */
  long numbers;

  /** Σ z². */
  double squares;

  /** Σ log σ. */
  double logs;

  /** Σ (rate / σ)², against which an effect is told from rounding. */
  double signal;

  /** Σ residual², Σ rate², and Σ rate by axis, for R². */
  double errors;

  double squaredRates;
  final double[] rates;

  /** The gradient of the log-likelihood, for each group of tracks. */
  final double[][] scores;

  final long[] stepsOfGroup = new long[TRACK_GROUPS];

  /** Fisher's information, of which only the lower triangle is filled. */
  final double[][] information;

  Sums(int dimension, int parameters) {
    rates = new double[dimension];
    scores = new double[TRACK_GROUPS][parameters];
    information = new double[parameters][parameters];
  }

  int parameters() {
    return information.length;
  }

  long steps() {
    return numbers / rates.length;
  }

  double[] gradient() {
    double[] gradient = new double[parameters()];
    for (double[] score : scores) {
      Accumulate.scaled(gradient, 1, score, gradient.length);
    }
    return gradient;
  }

  /** The share of the rates' variance that the drift explains, or NaN if they have none. */
  double r2() {
    double variation =
        squaredRates
            - IntStream.range(0, rates.length).mapToDouble(axis -> rates[axis] * rates[axis]).sum()
                / (double) steps();
    return variation > 1e-12 * squaredRates ? 1 - errors / variation : Double.NaN;
  }

  Sums add(Sums more) {
    numbers += more.numbers;
    squares += more.squares;
    logs += more.logs;
    signal += more.signal;
    errors += more.errors;
    squaredRates += more.squaredRates;
    Accumulate.scaled(rates, 1, more.rates, rates.length);
    for (int group = 0; group < TRACK_GROUPS; group++) {
      Accumulate.scaled(scores[group], 1, more.scores[group], parameters());
      stepsOfGroup[group] += more.stepsOfGroup[group];
    }
    for (int row = 0; row < parameters(); row++) {
      Accumulate.scaled(information[row], 1, more.information[row], parameters());
    }
    return this;
  }
}
