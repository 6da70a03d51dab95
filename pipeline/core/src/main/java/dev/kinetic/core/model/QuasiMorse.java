package dev.kinetic.core.model;

import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.numeric.Powers;

/**
 * Self-propelled agents, self = α − β|v|², in the potential W(r) = V(r) − C·V(r/l) with V(r) =
 * −exp(−r^p/p). The attraction is W'(r)/r, which repels nearby and attracts afar.
 */
record QuasiMorse(double c, double p, double l, double alpha, double beta) implements Interaction {
  /** W'(r)/r is infinite at r = 0. */
  private static final double MIN_DISTANCE = 1e-6;

  @Override
  public Terms terms() {
    return new Terms(
        /* self= */ true, /* alignment= */ false, /* attraction= */ true, /* symmetric= */ false);
  }

  @Override
  public Evaluator newEvaluator() {
    double steepness = StrictMath.pow(l, -p);
    return pairs -> {
      attract(pairs, steepness);
      propel(pairs.coefficientsA.self, pairs.a, pairs.size);
      propel(pairs.coefficientsB.self, pairs.b, pairs.size);
    };
  }

  private void attract(PairBatch pairs, double steepness) {
    int n = pairs.size;
    double[] attraction = pairs.coefficientsA.attraction;
    double[] squared = pairs.coefficientsB.attraction;
    Columns.squaredDistance(squared, pairs.a, pairs.b, pairs.shape.dimension(), n);
    for (int i = 0; i < n; i++) {
      squared[i] = Math.max(squared[i], MIN_DISTANCE * MIN_DISTANCE);
    }
    Powers.raise(attraction, squared, p / 2, n);
    for (int i = 0; i < n; i++) {
      double power = attraction[i];
      double decay = -power / p;
      double pull = StrictMath.exp(decay) - c * steepness * StrictMath.exp(decay * steepness);
      attraction[i] = power / squared[i] * pull;
    }
    System.arraycopy(attraction, 0, pairs.coefficientsB.attraction, 0, n);
  }

  private void propel(double[] out, double[][] state, int n) {
    Columns.squaredNorm(out, state, state.length / 2, state.length, n);
    for (int i = 0; i < n; i++) {
      out[i] = alpha - beta * out[i];
    }
  }
}
