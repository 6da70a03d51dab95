package dev.kinetic.core.model;

import dev.kinetic.core.numeric.Columns;

/** Opinion dynamics with alignment = β(1 − |x|²). A negative β polarises. */
record Sznajd(double beta) implements Interaction {
  @Override
  public Terms terms() {
    return new Terms(
        /* self= */ false, /* alignment= */ true, /* attraction= */ false, /* symmetric= */ false);
  }

  @Override
  public Evaluator newEvaluator() {
    return pairs -> {
      align(pairs.coefficientsA.alignment, pairs.a, beta, pairs.size);
      align(pairs.coefficientsB.alignment, pairs.b, beta, pairs.size);
    };
  }

  private static void align(double[] out, double[][] x, double beta, int n) {
    Columns.squaredNorm(out, x, 0, x.length, n);
    for (int i = 0; i < n; i++) {
      out[i] = beta * (1 - out[i]);
    }
  }
}
