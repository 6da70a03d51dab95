package dev.kinetic.core.network;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The layers of the paper, one row at a time in double precision: the oracle of the fast pass. */
public final class PlainNetwork {
  private PlainNetwork() {}

  static double[] run(LayerStack stack, double[] input) {
    return run(stack, weights(stack), input);
  }

  public static double[] weights(LayerStack stack) {
    float[] parameters = stack.parameters();
    return IntStream.range(0, parameters.length).mapToDouble(i -> parameters[i]).toArray();
  }

  /** The stack's layers with other weights. */
  public static double[] run(LayerStack stack, double[] weights, double[] input) {
    DoubleBuffer parameters = DoubleBuffer.wrap(weights);
    double[] x = input;
    int left = stack.layers().size();
    for (Layer layer : stack.layers()) {
      if (--left == 0 && stack.hasLinearPath()) {
        x = DoubleStream.concat(Arrays.stream(x), Arrays.stream(input)).toArray();
      }
      double[] z = new double[layer.sums()];
      for (int sum = 0; sum < z.length; sum++) {
        for (double value : x) {
          z[sum] += parameters.get() * value;
        }
      }
      for (int sum = 0; sum < z.length; sum++) {
        z[sum] += parameters.get();
      }
      x = new double[layer.units()];
      for (int unit = 0; unit < x.length; unit++) {
        x[unit] = output(layer, z, unit);
      }
    }
    return x;
  }

  static double activate(Activation activation, double x) {
    return switch (activation) {
      case IDENTITY -> x;
      case RELU -> Math.max(x, 0);
      case ELU -> x > 0 ? x : Math.expm1(x);
      case SOFTPLUS -> Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
      case SIGMOID -> 1 / (1 + Math.exp(-x));
      case TANH -> Math.tanh(x);
    };
  }

  private static double output(Layer layer, double[] z, int unit) {
    if (!(layer instanceof Layer.Lstm cell)) {
      return activate(layer.activation(), z[unit]);
    }
    double in = activate(cell.gate(), z[unit]);
    double candidate = activate(cell.activation(), z[cell.units() + unit]);
    double out = activate(cell.gate(), z[2 * cell.units() + unit]);
    return out * activate(cell.activation(), in * candidate);
  }
}
