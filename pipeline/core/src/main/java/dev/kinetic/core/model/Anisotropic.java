package dev.kinetic.core.model;

import java.util.Map;

/**
 * Cucker-Smale with the kernel strength·(I + a·ee')/(1 + r²), where e is the unit vector between
 * the agents, or zero where they coincide. The control weight rises geometrically from the first
 * axis to the last, by the factor {@code spread} in all. No small equation describes it.
 */
record Anisotropic() implements ModelProvider {
  @Override
  public String name() {
    return Models.ANISOTROPIC;
  }

  @Override
  public int order() {
    return 2;
  }

  @Override
  public Map<String, Double> defaultParameters() {
    return Map.of("a", 2.0, "strength", 1.0, "spread", 4.0);
  }

  @Override
  public DenseLaw newLaw(int dimension, Map<String, Double> parameters) {
    Parameters values = new Parameters(name(), defaultParameters(), parameters);
    return new Law(dimension, values.get("a"), values.get("strength"), values.positive("spread"));
  }

  record Law(int d, double anisotropy, double strength, double spread) implements DenseLaw {
    @Override
    public void step(double[] state, double dt, double[][] a, double[][] b) {
      double squared = 0;
      for (int i = 0; i < d; i++) {
        squared += (state[d + i] - state[i]) * (state[d + i] - state[i]);
      }
      double rate = dt * alignment(squared);
      double lengthwise = lengthwise(squared);
      for (int i = 0; i < d; i++) {
        for (int j = 0; j < d; j++) {
          double outer = (state[d + i] - state[i]) * (state[d + j] - state[j]);
          double pull = rate * ((i == j ? 1 : 0) + lengthwise * outer);
          a[2 * d + i][2 * d + j] -= pull;
          a[2 * d + i][3 * d + j] += pull;
          a[3 * d + i][2 * d + j] += pull;
          a[3 * d + i][3 * d + j] -= pull;
        }
      }
    }

    @Override
    public void weigh(double[][] q, double[][] r) {
      for (int axis = 1; axis < d; axis++) {
        double factor = StrictMath.pow(spread, axis / (d - 1.0));
        r[axis][axis] *= factor;
        r[d + axis][d + axis] *= factor;
      }
    }

    double alignment(double squaredDistance) {
      return strength / (1 + squaredDistance);
    }

    /** The factor of (x* − x)(x* − x)' in the kernel's bracket. */
    double lengthwise(double squaredDistance) {
      return anisotropy / Math.max(squaredDistance, 1e-200);
    }
  }
}
