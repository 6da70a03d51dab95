package dev.kinetic.core.network;

import java.util.Locale;

/**
 * The activation functions, to about 10⁻⁷ in single precision.
 *
 * <p>They are built from plain arithmetic in short loops, so they compile to vector instructions
 * and give the same bits on every processor.
 */
public enum Activation {
  IDENTITY,
  RELU,
  ELU,
  SOFTPLUS,
  SIGMOID,
  TANH;

  /** Beyond this, e⁻ˣ is lost beside 1 in single precision. */
  private static final float SATURATION = 18;

  /** The name in scenarios and stored files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Replaces the first n values with their activations, and overwrites the scratch space. */
  public void apply(float[] x, float[] scratch, int n) {
    switch (this) {
      case IDENTITY -> {}
      case RELU -> clamp(x, x, 0, Float.POSITIVE_INFINITY, n);
      case ELU -> {
        clamp(scratch, x, -SATURATION, 0, n);
        expm1(scratch, 1, n);
        addToPositivePart(x, scratch, n);
      }
      case SOFTPLUS -> {
        clampedMagnitude(scratch, x, n);
        expm1(scratch, -1, n);
        ratio(scratch, 1, 3, n);
        twiceAtanh(scratch, n);
        addToPositivePart(x, scratch, n);
      }
      case SIGMOID -> {
        clamp(x, x, -SATURATION, SATURATION, n);
        expm1(x, 1, n);
        ratio(x, 1, 2, n);
      }
      case TANH -> {
        clamp(x, x, -SATURATION / 2, SATURATION / 2, n);
        expm1(x, 2, n);
        ratio(x, 0, 2, n);
      }
    }
  }

  private static void clamp(float[] out, float[] x, float lower, float upper, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.min(Math.max(x[i], lower), upper);
    }
  }

  private static void clampedMagnitude(float[] out, float[] x, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Math.min(Math.abs(x[i]), SATURATION);
    }
  }

  /** x = exp(factor·x) − 1: a Taylor series at 1/32 of the argument, then five doublings. */
  private static void expm1(float[] x, float factor, int n) {
    float reduction = factor / 32;
    for (int i = 0; i < n; i++) {
      float z = x[i] * reduction;
      x[i] = z * (1 + z * (1f / 2 + z * (1f / 6 + z * (1f / 24 + z * (1f / 120)))));
    }
    for (int i = 0; i < n; i++) {
      float m = x[i];
      m *= m + 2;
      m *= m + 2;
      m *= m + 2;
      m *= m + 2;
      x[i] = m * (m + 2);
    }
  }

  private static void ratio(float[] x, float above, float below, int n) {
    for (int i = 0; i < n; i++) {
      x[i] = (x[i] + above) / (x[i] + below);
    }
  }

  /** For s = e/(e + 2) ≤ 1/3 this is log(1 + e). The last factor stands in for the series' tail. */
  private static void twiceAtanh(float[] s, int n) {
    for (int i = 0; i < n; i++) {
      float q = s[i] * s[i];
      s[i] *= 2 + q * (2f / 3 + q * (2f / 5 + q * (2f / 7 + q * (2f / 9 + q * 0.2f))));
    }
  }

  private static void addToPositivePart(float[] x, float[] addend, int n) {
    for (int i = 0; i < n; i++) {
      x[i] = Math.max(x[i], 0) + addend[i];
    }
  }
}
