package dev.kinetic.core.riccati;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;

/**
 * Solves with EJML's LU factors for four columns at a time. With EJML's solver, which takes one, a
 * whole solve of 8 or 60 states takes 1.6 or 1.4 times as long, and stored results change bits.
 */
final class LuSolver {
  private final LUDecompositionAlt_DDRM decomposition = new LUDecompositionAlt_DDRM();

  /** A singular matrix shows later, as a solution that is not finite. */
  void factor(DMatrixRMaj matrix) {
    decomposition.decompose(matrix);
  }

  /** out = matrix⁻¹·right. */
  void solve(DMatrixRMaj right, DMatrixRMaj out) {
    int n = right.numRows;
    int columns = right.numCols;
    double[] factors = decomposition.getLU().data;
    int[] order = decomposition.getPivot();
    for (int i = 0; i < n; i++) {
      System.arraycopy(right.data, order[i] * columns, out.data, i * columns, columns);
      substitute(factors, i * n, 0, i, 1, out, i);
    }
    for (int i = n - 1; i >= 0; i--) {
      substitute(factors, i * n, i + 1, n, 1 / factors[i * n + i], out, i);
    }
  }

  /** Takes multiples of the rows {@code from} to {@code to} off a row, and scales it. */
  private static void substitute(
      double[] factors, int start, int from, int to, double scale, DMatrixRMaj matrix, int row) {
    double[] data = matrix.data;
    int columns = matrix.numCols;
    int j = 0;
    for (; j + 4 <= columns; j += 4) {
      int at = row * columns + j;
      double first = data[at];
      double second = data[at + 1];
      double third = data[at + 2];
      double fourth = data[at + 3];
      for (int k = from, other = from * columns + j; k < to; k++, other += columns) {
        double multiple = factors[start + k];
        first -= multiple * data[other];
        second -= multiple * data[other + 1];
        third -= multiple * data[other + 2];
        fourth -= multiple * data[other + 3];
      }
      data[at] = scale * first;
      data[at + 1] = scale * second;
      data[at + 2] = scale * third;
      data[at + 3] = scale * fourth;
    }
    for (; j < columns; j++) {
      double rest = data[row * columns + j];
      for (int k = from; k < to; k++) {
        rest -= factors[start + k] * data[k * columns + j];
      }
      data[row * columns + j] = scale * rest;
    }
  }
}
