package dev.kinetic.spark.calibrate;

import dev.kinetic.core.step.Rates;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.NormalDistribution;

/** What the fitted model leaves unexplained, in units of its noise. */
final class Residuals {
  private static final int BINS = 41;
  private static final double WIDTH = 0.25;

  private final double[] standardised;
  private final Autocorrelation autocorrelation = new Autocorrelation();

  /** Of some frames, which are in the order of time. */
  Residuals(List<Frame> frames, Predictor model) {
    DoubleStream.Builder all = DoubleStream.builder();

    boolean hasNoise = false;
    for (Frame frame : frames) {
      Rates rates = model.predict(frame);
      hasNoise = rates.noise.length > 0;
      autocorrelation.begin(frame);
      for (int agent = 0; agent < frame.agents(); agent++) {
        if (frame.hasRate(agent)) {
          double[] z = of(frame, agent, rates);
          Arrays.stream(z).forEach(all);
          autocorrelation.add(frame.ids()[agent], z);
        }
      }
    }
    double[] found = all.build().toArray();
    double unit =
        hasNoise ? 1 : Math.sqrt(Arrays.stream(found).map(z -> z * z).average().orElse(0));
    standardised = Arrays.stream(found).map(z -> z == 0 ? 0 : z / unit).toArray();
  }

  /** The correlation of an agent's residual with its next, or NaN if few follow each other. */
  double autocorrelation() {
    return autocorrelation.value();
  }

  /** Adds their density, beside the normal one. */
  void addTo(Curves curves) {
    long[] counts = new long[BINS];
    for (double z : standardised) {
      double bin = Math.rint(z / WIDTH) + (BINS - 1) / 2.0;
      if (bin >= 0 && bin < BINS) {
        counts[(int) bin]++;
      }
    }
    NormalDistribution normal = new NormalDistribution(null, 0, 1);
    for (int bin = 0; bin < BINS; bin++) {
      double z = WIDTH * (bin - (BINS - 1) / 2.0);
      curves.add(
          "residuals",
          "density",
          z,
          (double) counts[bin] / (WIDTH * standardised.length),
          Double.NaN,
          normal.density(z));
    }
  }

  private static double[] of(Frame frame, int agent, Rates rates) {
    double[] z = new double[frame.rates().length];
    for (int axis = 0; axis < z.length; axis++) {
      double noise = rates.noise.length == 0 ? 1 : Math.abs(rates.noise[axis][agent]);
      z[axis] =
          (frame.rates()[axis][agent] - rates.driven[axis][agent]) * Math.sqrt(frame.dt()) / noise;
    }
    return z;
  }
}
