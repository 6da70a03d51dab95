package dev.kinetic.spark.calibrate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.step.Rates;
import java.util.List;

/**
 * Adds frames to the likelihood of the Euler-Maruyama step: each rate is normal, with the drift as
 * its mean and noise / √dt as its standard deviation. Derivatives are differences between models,
 * so that formulas, means and Java code are all alike. For use by one thread.
 */
final class FrameLikelihood {
  private final boolean hasNoise;
  private final List<Predictor> models;
  private final int[] lower;
  private final double[] widths;
  private final Rates[] predicted;

  /** The derivatives of one number's mean, divided by σ, and of its log σ. */
  private final double[] byMean;

  private final double[] bySpread;

  /**
   * The first model is the one to judge. The model 1 + k has more of the parameter k than the model
   * {@code lower[k]} has, by {@code widths[k]}.
   */
  FrameLikelihood(List<Predictor> models, int[] lower, double[] widths, boolean hasNoise) {
    this.models = models;
    this.lower = lower;
    this.widths = widths;
    this.hasNoise = hasNoise;
    predicted = new Rates[models.size()];
    byMean = new double[widths.length];
    bySpread = new double[widths.length];
  }

  /** Throws {@link InputException} where a model is not finite. */
  void add(Frame frame, Sums sums) {
    for (int model = 0; model < predicted.length; model++) {
      predicted[model] = models.get(model).predict(frame);
    }
    for (int agent = 0; agent < frame.agents(); agent++) {
      if (frame.hasRate(agent)) {
        int group = Math.floorMod(Keys.child(0, frame.ids()[agent].hashCode()), Sums.TRACK_GROUPS);
        sums.stepsOfGroup[group]++;
        for (int axis = 0; axis < frame.rates().length; axis++) {
          add(frame, agent, axis, sums, sums.scores[group]);
        }
      }
    }
  }

  private void add(Frame frame, int agent, int axis, Sums sums, double[] score) {
    double noise = noise(0, axis, agent);
    double precision = Math.sqrt(frame.dt()) / noise;
    double rate = frame.rates()[axis][agent];
    double residual = rate - predicted[0].driven[axis][agent];
    double z = residual * precision;
    double size = z * z + noise;
    for (int k = 0; k < widths.length; k++) {
      double change =
          predicted[1 + k].driven[axis][agent] - predicted[lower[k]].driven[axis][agent];
      byMean[k] = change * precision / widths[k];
      bySpread[k] =
          (noise(1 + k, axis, agent) - noise(lower[k], axis, agent)) / (noise * widths[k]);
      score[k] += z * byMean[k] + (z * z - 1) * bySpread[k];
      for (int j = 0; j <= k; j++) {
        sums.information[k][j] += byMean[k] * byMean[j] + 2 * bySpread[k] * bySpread[j];
      }
      size += sums.information[k][k];
    }
    if (!Double.isFinite(size)) {
      throw new InputException(
          (noise == 0 ? "model.noise is 0" : "the drift or the noise is too large")
              + (" for the agent " + frame.ids()[agent] + " on axis " + (axis + 1)));
    }
    sums.numbers++;
    sums.squares += z * z;
    sums.logs += hasNoise ? StrictMath.log(noise) : 0;
    sums.signal += rate * precision * rate * precision;
    sums.errors += residual * residual;
    sums.squaredRates += rate * rate;
    sums.rates[axis] += rate;
  }

  private double noise(int model, int axis, int agent) {
    if (!hasNoise) {
      return 1;
    }
    double[][] noise = predicted[model].noise;
    return noise.length == 0 ? 0 : Math.abs(noise[axis][agent]);
  }
}
