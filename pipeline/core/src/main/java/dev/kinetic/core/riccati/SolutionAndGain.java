package dev.kinetic.core.riccati;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A solution X and its gain K. */
record SolutionAndGain(DMatrixRMaj x, DMatrixRMaj k) {
  /** The largest error that is accepted in an entry, relative to the largest entry. */
  private static final double TOLERANCE = 1e-8;

  /** Whether errors of state² in X and input·state in K are acceptable. K may well be zero. */
  boolean tolerates(double state, double input) {
    return state * state <= TOLERANCE * Matrices.largest(x)
        && input * state <= TOLERANCE * Math.max(1, Matrices.largest(k));
  }

  boolean isFinite() {
    return Double.isFinite(Matrices.largest(x)) && Double.isFinite(Matrices.largest(k));
  }

  /** Two answers that overflow agree on that. */
  boolean isCloseTo(SolutionAndGain other) {
    return isFinite() ? areClose(x, other.x) && areClose(k, other.k) : !other.isFinite();
  }

  private static boolean areClose(DMatrixRMaj first, DMatrixRMaj second) {
    DMatrixRMaj difference = CommonOps_DDRM.subtract(first, second, null);
    return Matrices.largest(difference) <= TOLERANCE * Math.max(1, Matrices.largest(first));
  }
}
