package dev.kinetic.core.model;

import static dev.kinetic.core.numeric.Columns.dot;

/** The step of any {@link DenseModel}: s' = A(s)·s + B(s)·u, one pair at a time. */
final class DenseDynamics implements Dynamics {
  private final PairMatrices matrices;
  private final double[] next;
  private final double[] control;
  private final double[] wanted;

  DenseDynamics(PairMatrices matrices) {
    this.matrices = matrices;
    next = new double[matrices.a.length];
    control = new double[matrices.r.length];
    wanted = new double[control.length];
  }

  /** A batch of matrices would not fit the cache, so each kernel evaluates them anew. */
  @Override
  public void freeze(PairBatch pairs) {}

  @Override
  public void advance(PairBatch pairs) {
    for (int i = 0; i < pairs.size; i++) {
      matrices.evaluate(pairs, i);
      PairStates.getControl(pairs, i, control);
      for (int row = 0; row < next.length; row++) {
        next[row] = dot(matrices.a[row], matrices.state) + dot(matrices.b[row], control);
      }
      if (!Double.isFinite(dot(next, next))) {
        matrices.requireFinite();
      }
      PairStates.put(next, pairs, i);
    }
  }

  @Override
  public void effort(PairBatch pairs, double[] effort) {
    for (int i = 0; i < pairs.size; i++) {
      PairStates.getControl(pairs, i, control);
      effort[i] = 0;
      for (int row = 0; row < control.length; row++) {
        effort[i] += control[row] * dot(matrices.r[row], control);
      }
    }
  }

  @Override
  public void implyControls(PairBatch pairs) {
    for (int i = 0; i < pairs.size; i++) {
      matrices.evaluate(pairs, i);
      PairStates.getControl(pairs, i, wanted);
      matrices.steer(matrices.state, wanted, control);
      PairStates.putControl(control, pairs, i);
    }
  }
}
