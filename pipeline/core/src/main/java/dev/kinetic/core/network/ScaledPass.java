package dev.kinetic.core.network;

import dev.kinetic.core.model.PairBatch;
import java.util.Arrays;

/** A forward pass in the pair's own units, which counts the pairs outside the trained range. */
final class ScaledPass {
  /** Samples never quite reach the ends of their range, so this share of it is added to each. */
  private static final double MARGIN = 0.01;

  private final Scaling scaling;
  private final ForwardPass pass;
  private final float[] excess = new float[PairBatch.CAPACITY];
  private final double[] column = new double[PairBatch.CAPACITY];
  private final double[] timeScale = new double[PairBatch.CAPACITY];
  private final float[][] inputs;
  private final float[][] result;
  private double lastDt = Double.NaN;
  private double lastTimeScale;
  private long outOfRange;

  ScaledPass(Network network) {
    scaling = network.scaling();
    pass = new ForwardPass(network.stack(), Panels.fastest());
    inputs = new float[network.stack().inputs()][PairBatch.CAPACITY];
    result = new float[network.stack().outputs()][PairBatch.CAPACITY];
  }

  int inputs() {
    return scaling.inputs().size();
  }

  void begin(PairBatch pairs) {
    Arrays.fill(excess, 0, pairs.size, 0);
    for (int i = 0; i < pairs.size; i++) {
      if (pairs.dt[i] != lastDt) {
        lastDt = pairs.dt[i];
        lastTimeScale = scaling.time().at(lastDt);
      }
      timeScale[i] = lastTimeScale;
    }
  }

  void setInput(int index, double[] values, int n) {
    Scaling.Input input = scaling.inputs().get(index);
    float[] x = inputs[index];
    narrow(x, values, n);
    double half = input.range().length() / 2;
    float centre = (float) (input.range().lower() + half);
    addExcess(excess, x, centre, (float) (half * (1 + 2 * MARGIN)) + 4 * Math.ulp(centre), n);
    standardise(x, (float) input.mean(), (float) input.factor(), n);
  }

  void run(int n) {
    pass.run(inputs, result, n);
  }

  void getOutput(int index, double[] values, int n) {
    Scaling.Output output = scaling.outputs().get(index);
    widen(column, result[index], n);
    restore(values, column, output.mean(), output.deviation(), timeScale, n);
  }

  void end(int n) {
    for (int i = 0; i < n; i++) {
      outOfRange += excess[i] == 0 ? 0 : 1;
    }
  }

  long pairsOutOfRange() {
    return outOfRange;
  }

  private static void narrow(float[] out, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = (float) x[i];
    }
  }

  private static void widen(double[] out, float[] x, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i];
    }
  }

  private static void addExcess(float[] excess, float[] x, float centre, float reach, int n) {
    for (int i = 0; i < n; i++) {
      float beyond = Math.abs(x[i] - centre) - reach;
      excess[i] += beyond + Math.abs(beyond);
    }
  }

  private static void standardise(float[] x, float mean, float factor, int n) {
    for (int i = 0; i < n; i++) {
      x[i] = (x[i] - mean) * factor;
    }
  }

  private static void restore(
      double[] out, double[] y, double mean, double deviation, double[] scale, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = (mean + deviation * y[i]) * scale[i];
    }
  }
}
