package dev.kinetic.core.network;

import dev.kinetic.core.model.PairBatch;
import java.util.Arrays;
import java.util.List;

/**
 * Evaluates a {@link LayerStack} on a batch, with a column for each unit. It allocates nothing, and
 * the result for one row does not depend on the others. For use by one thread.
 */
public final class ForwardPass {
  /** Inputs are taken in groups that stay in the first-level cache while every sum reads them. */
  private static final int GROUP = 12;

  private final List<Layer> layers;
  private final float[] parameters;
  private final float[][] input;
  private final float[][][] sums;
  private final float[] scratch = new float[PairBatch.CAPACITY];

  ForwardPass(int inputs, List<Layer> layers, float[] parameters) {
    this.layers = layers;
    this.parameters = parameters;
    input = new float[inputs][PairBatch.CAPACITY];
    sums = new float[layers.size()][][];
    Arrays.setAll(sums, index -> new float[layers.get(index).sums()][PairBatch.CAPACITY]);
  }

  /** The input columns, which the caller fills. */
  public float[][] input() {
    return input;
  }

  /** Evaluates the first n rows. The outputs are the first columns of the result. */
  public float[][] run(int n) {
    float[][] x = input;
    int width = input.length;
    int offset = 0;
    for (int index = 0; index < sums.length; index++) {
      Layer layer = layers.get(index);
      weigh(sums[index], x, width, offset, n);
      x = sums[index];
      activate(layer, x, n);
      offset += (width + 1) * x.length;
      width = layer.units();
    }
    return x;
  }

  private void weigh(float[][] z, float[][] x, int width, int offset, int n) {
    int biases = offset + width * z.length;
    for (int from = 0; from < width; from += GROUP) {
      int to = Math.min(width, from + GROUP);
      for (int sum = 0; sum < z.length; sum++) {
        if (from == 0) {
          Arrays.fill(z[sum], 0, n, parameters[biases + sum]);
        }
        int row = offset + sum * width;
        int k = from;
        for (; k + 4 <= to; k += 4) {
          addFour(z[sum], x, k, row + k, n);
        }
        for (; k < to; k++) {
          addOne(z[sum], x[k], parameters[row + k], n);
        }
      }
    }
  }

  /** Four inputs a pass: HotSpot does not vectorise a much longer body. */
  private void addFour(float[] z, float[][] x, int column, int weight, int n) {
    float[] x0 = x[column];
    float[] x1 = x[column + 1];
    float[] x2 = x[column + 2];
    float[] x3 = x[column + 3];
    float w0 = parameters[weight];
    float w1 = parameters[weight + 1];
    float w2 = parameters[weight + 2];
    float w3 = parameters[weight + 3];
    for (int i = 0; i < n; i++) {
      z[i] += (w0 * x0[i] + w1 * x1[i]) + (w2 * x2[i] + w3 * x3[i]);
    }
  }

  private static void addOne(float[] z, float[] x, float weight, int n) {
    for (int i = 0; i < n; i++) {
      z[i] += weight * x[i];
    }
  }

  private void activate(Layer layer, float[][] z, int n) {
    int units = layer.units();
    for (int unit = 0; unit < units; unit++) {
      float[] h = z[unit];
      if (layer instanceof Layer.Lstm cell) {
        cell.gate().apply(h, scratch, n);
        cell.activation().apply(z[units + unit], scratch, n);
        multiply(h, z[units + unit], n);
        cell.activation().apply(h, scratch, n);
        cell.gate().apply(z[2 * units + unit], scratch, n);
        multiply(h, z[2 * units + unit], n);
      } else {
        layer.activation().apply(h, scratch, n);
      }
    }
  }

  private static void multiply(float[] x, float[] factor, int n) {
    for (int i = 0; i < n; i++) {
      x[i] *= factor[i];
    }
  }
}
