package dev.kinetic.core.model;

import dev.kinetic.core.numeric.Columns;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Cucker-Smale with the kernel strength·(I + a·ee')/(1 + r²), where e is the unit vector between
 * the agents, or zero where they coincide. The control weight rises geometrically from the first
 * axis to the last, by the factor {@code spread} in all. No small equation describes it.
 */
record Anisotropic() implements ModelProvider {
  static final ModelKind.Defaults DEFAULTS = new ModelKind.Defaults(10, List.of(), 0.05, 0.5, 0.05);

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

  /**
   * Its drift is also alignment·(v* − v) + attraction·(x* − x), which moves a pair in O(d) where
   * the matrices take O(d²).
   */
  record Law(int d, double anisotropy, double strength, double spread)
      implements DenseLaw, Interaction {
    @Override
    public Terms terms() {
      return new Terms(
          /* self= */ false, /* alignment= */ true, /* attraction= */ true, /* symmetric= */ true);
    }

    @Override
    public Evaluator newEvaluator() {
      double[] work = new double[PairBatch.CAPACITY];
      return pairs -> {
        int n = pairs.size;
        double[] alignment = pairs.coefficientsA.alignment;
        double[] attraction = pairs.coefficientsA.attraction;
        Arrays.fill(attraction, 0, n, 0);
        for (int axis = 0; axis < d; axis++) {
          Columns.subtract(work, pairs.b[axis], pairs.a[axis], n);
          Columns.addScaledDifference(attraction, work, pairs.b[d + axis], pairs.a[d + axis], n);
        }
        Columns.squaredDistance(work, pairs.a, pairs.b, d, n);
        for (int i = 0; i < n; i++) {
          alignment[i] = alignment(work[i]);
          attraction[i] *= alignment[i] * lengthwise(work[i]);
        }
        System.arraycopy(alignment, 0, pairs.coefficientsB.alignment, 0, n);
        System.arraycopy(attraction, 0, pairs.coefficientsB.attraction, 0, n);
      };
    }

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

    /** The first agent gains dt·k·(Δv + w·(Δx·Δv)·Δx), and its partner loses as much. */
    @Override
    public boolean pullBack(
        double[] state,
        double[] control,
        double dt,
        double[] byNext,
        double[] byState,
        double[] byControl) {
      double squared = 0;
      double closing = 0;
      double alongPosition = 0;
      double alongVelocity = 0;
      for (int i = 0; i < d; i++) {
        double dx = state[d + i] - state[i];
        double dv = state[3 * d + i] - state[2 * d + i];
        double byPull = dt * (byNext[2 * d + i] - byNext[3 * d + i]);
        squared += dx * dx;
        closing += dx * dv;
        alongPosition += byPull * dx;
        alongVelocity += byPull * dv;
      }
      double k = alignment(squared);
      double w = squared > 0 ? lengthwise(squared) : 0;
      double stretch = w * closing * alongPosition;
      double bySquared =
          -k * ((alongVelocity + stretch) / (1 + squared) + (squared > 0 ? stretch / squared : 0));
      for (int i = 0; i < d; i++) {
        double dx = state[d + i] - state[i];
        double dv = state[3 * d + i] - state[2 * d + i];
        double byPull = dt * (byNext[2 * d + i] - byNext[3 * d + i]);
        double byDx = 2 * bySquared * dx + k * w * (alongPosition * dv + closing * byPull);
        double byDv = k * (byPull + w * alongPosition * dx);
        for (int agent = 0; agent < 2; agent++) {
          int x = agent * d + i;
          byState[x] = byNext[x] + (2 * agent - 1) * byDx;
          byState[2 * d + x] = byNext[2 * d + x] + dt * byNext[x] + (2 * agent - 1) * byDv;
          byControl[x] = dt * byNext[2 * d + x];
        }
      }
      return true;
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
