package dev.kinetic.core.model;

import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.numeric.Powers;

/** Flocking with alignment = strength / (1 + r²)^β. */
record CuckerSmale(double strength, double beta) implements Interaction {
  @Override
  public Terms terms() {
    return new Terms(
        /* self= */ false, /* alignment= */ true, /* attraction= */ false, /* symmetric= */ true);
  }

  @Override
  public Evaluator newEvaluator() {
    return pairs -> {
      int n = pairs.size;
      double[] alignment = pairs.coefficientsA.alignment;
      double[] scratch = pairs.coefficientsB.alignment;
      Columns.squaredDistance(scratch, pairs.a, pairs.b, pairs.shape.dimension(), n);
      addOne(scratch, n);
      Powers.raise(alignment, scratch, beta, n);
      divideInto(alignment, strength, n);
      System.arraycopy(alignment, 0, pairs.coefficientsB.alignment, 0, n);
    };
  }

  private static void addOne(double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] += 1;
    }
  }

  private static void divideInto(double[] out, double numerator, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = numerator / out[i];
    }
  }
}
