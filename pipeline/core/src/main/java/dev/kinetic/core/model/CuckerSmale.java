package dev.kinetic.core.model;

import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.numeric.Powers;
import java.util.List;
import java.util.Map;

/** Flocking with alignment = strength / (1 + r²)^β. */
record CuckerSmale(double strength, double beta) implements WrittenInteraction {
  static final IsotropicKind KIND =
      new IsotropicKind(
          Models.CUCKER_SMALE,
          2,
          Map.of("strength", 1.0, "beta", 1.0),
          new ModelKind.Defaults(15, List.of(), 0.005, 5, 0.05),
          values -> new CuckerSmale(values.get("strength"), values.get("beta")));

  @Override
  public Terms terms() {
    return new Terms(
        /* self= */ false, /* alignment= */ true, /* attraction= */ false, /* symmetric= */ true);
  }

  @Override
  public Map<String, String> formulas(Shape shape) {
    return Map.of("alignment", "strength / (1 + r^2)^beta");
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of("strength", strength, "beta", beta);
  }

  @Override
  public Evaluator newEvaluator() {
    return pairs -> {
      int n = pairs.size;
      double[] alignment = pairs.coefficientsA.alignment;
      double[] scratch = pairs.coefficientsB.alignment;
      Columns.squaredDistance(scratch, pairs.a, pairs.b, pairs.shape.dimension(), n);
      if (beta == 1) {
        divideByOnePlus(alignment, strength, scratch, n);
      } else {
        addOne(scratch, n);
        Powers.raise(alignment, scratch, beta, n);
        divideInto(alignment, strength, n);
      }
      System.arraycopy(alignment, 0, pairs.coefficientsB.alignment, 0, n);
    };
  }

  private static void divideByOnePlus(double[] out, double numerator, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = numerator / (x[i] + 1);
    }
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
