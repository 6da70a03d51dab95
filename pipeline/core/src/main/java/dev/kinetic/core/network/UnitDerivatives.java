package dev.kinetic.core.network;

/**
 * One unit's output and its derivatives, for a column of a minibatch. It uses {@link Activation}
 * itself, so a stored network is the very function that was trained.
 */
public final class UnitDerivatives {
  private final Layer layer;
  private final int n;
  private final float[] scratch;
  private final float[] gateIn;
  private final float[] candidate;
  private final float[] cellSlope;
  private final float[] gateOut;

  public UnitDerivatives(Layer layer, int batchSize) {
    this.layer = layer;
    n = batchSize;
    scratch = new float[n];
    gateIn = new float[n];
    candidate = new float[n];
    cellSlope = new float[n];
    gateOut = new float[n];
  }

  /**
   * Writes a unit's output, and replaces each of its sums with the output's derivative by it.
   *
   * @param sums a column for each sum, in the layer's order. A column may hold many units.
   */
  public void activate(int unit, float[][] sums, float[] output) {
    if (!(layer instanceof Layer.Lstm cell)) {
      split(layer.activation(), sums[unit], output);
      return;
    }
    float[] byIn = sums[unit];
    float[] byCandidate = sums[sums.length / 3 + unit];
    float[] byOut = sums[2 * sums.length / 3 + unit];
    split(cell.gate(), byIn, gateIn);
    split(cell.activation(), byCandidate, candidate);
    split(cell.gate(), byOut, gateOut);
    multiply(cellSlope, gateIn, candidate);
    split(cell.activation(), cellSlope, output);
    multiply(byOut, byOut, output);
    multiply(output, output, gateOut);
    multiply(cellSlope, cellSlope, gateOut);
    multiply(byIn, byIn, cellSlope);
    multiply(byIn, byIn, candidate);
    multiply(byCandidate, byCandidate, cellSlope);
    multiply(byCandidate, byCandidate, gateIn);
  }

  /** out = x·y. */
  public void multiply(float[] out, float[] x, float[] y) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] * y[i];
    }
  }

  /** Writes the activation of z to {@code value}, and replaces z with the slope there. */
  private void split(Activation activation, float[] z, float[] value) {
    System.arraycopy(z, 0, value, 0, n);
    activation.apply(value, scratch, n);
    switch (activation) {
      case IDENTITY -> quadratic(z, value, 1, 0, 0);
      case RELU -> ramp(z, value, 0, Float.MAX_VALUE);
      case ELU -> ramp(z, value, 1, 1);
      case SOFTPLUS -> Activation.SIGMOID.apply(z, scratch, n);
      case SIGMOID -> quadratic(z, value, 0, 1, -1);
      case TANH -> quadratic(z, value, 1, 0, -1);
    }
  }

  private void quadratic(float[] out, float[] y, float constant, float linear, float square) {
    for (int i = 0; i < n; i++) {
      out[i] = constant + y[i] * (linear + square * y[i]);
    }
  }

  private void ramp(float[] out, float[] y, float start, float steepness) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.min(start + steepness * y[i], 1);
    }
  }
}
