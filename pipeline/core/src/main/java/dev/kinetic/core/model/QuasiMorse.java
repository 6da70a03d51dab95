package dev.kinetic.core.model;

import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.numeric.Exponentials;
import dev.kinetic.core.numeric.Powers;
import java.util.List;
import java.util.Map;

/**
 * Self-propelled agents, self = α − β|v|², in the potential W(r) = V(r) − C·V(r/l) with V(r) =
 * −exp(−r^p/p). The attraction is W'(r)/r, which repels nearby and attracts afar.
 */
record QuasiMorse(double c, double p, double l, double alpha, double beta)
    implements WrittenInteraction {
  static final IsotropicKind KIND =
      new IsotropicKind(
          Models.QUASI_MORSE,
          2,
          Map.of("C", 0.6, "p", 1.5, "l", 0.5, "alpha", 2.0, "beta", 1.5),
          new ModelKind.Defaults(3, List.of(), 0.005, 4, 0.02),
          values ->
              new QuasiMorse(
                  values.get("C"),
                  values.positive("p"),
                  values.positive("l"),
                  values.get("alpha"),
                  values.get("beta")));

  /** W'(r)/r is infinite at r = 0. */
  private static final double MIN_DISTANCE = 1e-6;

  @Override
  public Terms terms() {
    return new Terms(
        /* self= */ true, /* alignment= */ false, /* attraction= */ true, /* symmetric= */ false);
  }

  @Override
  public Map<String, String> formulas(Shape shape) {
    String squared = "max(r^2, " + MIN_DISTANCE + "^2)";
    String attraction =
        "%1$s^(p / 2) / %1$s * (exp(%2$s) - C * l^-p * exp(%2$s * l^-p))"
            .formatted(squared, "-" + squared + "^(p / 2) / p");
    return Map.of("self", "alpha - beta * speed^2", "attraction", attraction);
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of("C", c, "p", p, "l", l, "alpha", alpha, "beta", beta);
  }

  @Override
  public Evaluator newEvaluator() {
    double steepness = StrictMath.pow(l, -p);
    Exponentials exponentials = new Exponentials(PairBatch.CAPACITY);
    double[][] scratch = new double[3][PairBatch.CAPACITY];
    return pairs -> {
      attract(pairs, steepness, exponentials, scratch);
      propel(pairs.coefficientsA.self, pairs.a, pairs);
      propel(pairs.coefficientsB.self, pairs.b, pairs);
    };
  }

  private void attract(
      PairBatch pairs, double steepness, Exponentials exponentials, double[][] scratch) {
    int n = pairs.size;
    double[] attraction = pairs.coefficientsA.attraction;
    double[] squared = pairs.coefficientsB.attraction;
    Columns.squaredDistance(squared, pairs.a, pairs.b, pairs.shape.dimension(), n);
    for (int i = 0; i < n; i++) {
      squared[i] = Math.max(squared[i], MIN_DISTANCE * MIN_DISTANCE);
    }
    Powers.raise(attraction, squared, p / 2, n);
    double[] decay = scratch[0];
    double[] far = scratch[1];
    double[] near = scratch[2];
    for (int i = 0; i < n; i++) {
      decay[i] = -attraction[i] / p;
    }
    exponentials.evaluate(far, decay, n);
    for (int i = 0; i < n; i++) {
      decay[i] *= steepness;
    }
    exponentials.evaluate(near, decay, n);
    for (int i = 0; i < n; i++) {
      attraction[i] = attraction[i] / squared[i] * (far[i] - c * steepness * near[i]);
    }
    System.arraycopy(attraction, 0, pairs.coefficientsB.attraction, 0, n);
  }

  private void propel(double[] out, double[][] state, PairBatch pairs) {
    int n = pairs.size;
    Columns.squaredNorm(out, state, pairs.shape.drivenOffset(), pairs.shape.width(), n);
    for (int i = 0; i < n; i++) {
      out[i] = alpha - beta * out[i];
    }
  }
}
