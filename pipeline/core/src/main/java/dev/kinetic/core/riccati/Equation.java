package dev.kinetic.core.riccati;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The data of a Riccati equation, which nobody changes.
 *
 * @param c the rows that the cost sees: Q = C'C up to round-off, and C has full row rank
 */
record Equation(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj q, DMatrixRMaj r, DMatrixRMaj c) {
  int states() {
    return a.numRows;
  }

  int inputs() {
    return b.numCols;
  }

  boolean seesEveryState() {
    return c.numRows == states();
  }

  /** A − BK. */
  DMatrixRMaj closedLoop(DMatrixRMaj k) {
    DMatrixRMaj result = Products.product(b, k);
    CommonOps_DDRM.subtract(a, result, result);
    return result;
  }
}
