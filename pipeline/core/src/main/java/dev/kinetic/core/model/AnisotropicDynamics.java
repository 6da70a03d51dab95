package dev.kinetic.core.model;

import dev.kinetic.core.numeric.Columns;
import java.util.Arrays;

/**
 * The step of {@link Anisotropic} by columns, in O(d) a pair where its matrices take O(d²). {@link
 * DenseDynamics} is its plain version.
 */
final class AnisotropicDynamics implements Dynamics {
  private final Anisotropic.Law law;
  private final int d;
  private final double[][] weights;

  /**
   * The first agent's drift is alignment·(v* − v) + attraction·(x* − x); its partner's opposite.
   */
  private final double[] alignment = new double[PairBatch.CAPACITY];

  private final double[] attraction = new double[PairBatch.CAPACITY];
  private final double[] work = new double[PairBatch.CAPACITY];

  AnisotropicDynamics(Anisotropic.Law law, double[][] weights) {
    this.law = law;
    this.weights = weights;
    d = law.d();
  }

  @Override
  public void freeze(PairBatch pairs) {
    int n = pairs.size;
    Arrays.fill(attraction, 0, n, 0);
    for (int axis = 0; axis < d; axis++) {
      Columns.subtract(work, pairs.b[axis], pairs.a[axis], n);
      Columns.addScaledDifference(attraction, work, pairs.b[d + axis], pairs.a[d + axis], n);
    }
    Columns.squaredDistance(work, pairs.a, pairs.b, d, n);
    for (int i = 0; i < n; i++) {
      alignment[i] = law.alignment(work[i]);
      attraction[i] *= alignment[i] * law.lengthwise(work[i]);
    }
  }

  @Override
  public void advance(PairBatch pairs) {
    int n = pairs.size;
    for (int axis = 0; axis < d; axis++) {
      findDrift(pairs, axis);
      Columns.addProduct(pairs.a[axis], pairs.dt, pairs.a[d + axis], n);
      Columns.addProduct(pairs.b[axis], pairs.dt, pairs.b[d + axis], n);
      Columns.addScaledSum(pairs.a[d + axis], pairs.dt, work, pairs.controlA[axis], n);
      Columns.addScaledDifference(pairs.b[d + axis], pairs.dt, pairs.controlB[axis], work, n);
    }
  }

  @Override
  public void effort(PairBatch pairs, double[] effort) {
    Arrays.fill(effort, 0, pairs.size, 0);
    for (int axis = 0; axis < d; axis++) {
      IsotropicDynamics.addEffort(
          effort, weights[axis][axis], pairs.controlA[axis], pairs.controlB[axis], pairs.size);
    }
  }

  @Override
  public void implyControls(PairBatch pairs) {
    int n = pairs.size;
    for (int axis = 0; axis < d; axis++) {
      findDrift(pairs, axis);
      IsotropicDynamics.invertStep(pairs.controlA[axis], pairs.a[d + axis], pairs.dt, work, n);
      for (int i = 0; i < n; i++) {
        work[i] = -work[i];
      }
      IsotropicDynamics.invertStep(pairs.controlB[axis], pairs.b[d + axis], pairs.dt, work, n);
    }
  }

  private void findDrift(PairBatch pairs, int axis) {
    Arrays.fill(work, 0, pairs.size, 0);
    Columns.addScaledDifference(work, alignment, pairs.b[d + axis], pairs.a[d + axis], pairs.size);
    Columns.addScaledDifference(work, attraction, pairs.b[axis], pairs.a[axis], pairs.size);
  }
}
