package dev.kinetic.core.model;

import dev.kinetic.core.numeric.Columns;
import java.util.List;
import java.util.Map;

/** Opinion dynamics with alignment = β(1 − |x|²). A negative β polarises. */
record Sznajd(double beta) implements WrittenInteraction {
  static final IsotropicKind KIND =
      new IsotropicKind(
          Models.SZNAJD,
          1,
          Map.of("beta", -1.0),
          new ModelKind.Defaults(1, List.of(0.0), 0.05, 1, 0.01),
          values -> new Sznajd(values.get("beta")));

  @Override
  public Terms terms() {
    return new Terms(
        /* self= */ false, /* alignment= */ true, /* attraction= */ false, /* symmetric= */ false);
  }

  @Override
  public Map<String, String> formulas(Shape shape) {
    return Map.of(
        "alignment", "beta * (1 - (" + String.join("^2 + ", shape.columnNames()) + "^2))");
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of("beta", beta);
  }

  @Override
  public Evaluator newEvaluator() {
    return pairs -> {
      align(pairs.coefficientsA.alignment, pairs.a, pairs);
      align(pairs.coefficientsB.alignment, pairs.b, pairs);
    };
  }

  private void align(double[] out, double[][] x, PairBatch pairs) {
    int n = pairs.size;
    Columns.squaredNorm(out, x, 0, pairs.shape.dimension(), n);
    for (int i = 0; i < n; i++) {
      out[i] = beta * (1 - out[i]);
    }
  }
}
