package dev.kinetic.core.riccati;

import static dev.kinetic.core.riccati.Products.product;
import static dev.kinetic.core.riccati.Products.transposedProduct;

import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Drops modes that the cost does not see and that lie on or inside the unit circle. The strong
 * solution is zero on them, and those on the circle would halve the digits of any iteration.
 */
final class Reduction {
  /** The kept states are these orthonormal rows times the given ones; null if all are kept. */
  private final @Nullable DMatrixRMaj kept;

  private final Equation reduced;

  /** Keeps the rows that one of the ways of {@link UnseenModes} gives. */
  Reduction(Equation given, Function<Equation, DMatrixRMaj> findKept) {
    DMatrixRMaj rows = given.seesEveryState() ? null : findKept.apply(given);
    kept = rows == null || rows.numRows == given.states() ? null : rows;
    if (kept == null) {
      reduced = given;
    } else {
      DMatrixRMaj c = product(given.c(), CommonOps_DDRM.transpose(kept, null));
      DMatrixRMaj a = RowSpace.restrict(given.a(), kept);
      reduced = new Equation(a, product(kept, given.b()), transposedProduct(c, c), given.r(), c);
    }
  }

  Equation equation() {
    return reduced;
  }

  boolean dropsModes() {
    return kept != null;
  }

  /** An answer of the reduced equation, as one of the given equation. */
  SolutionAndGain undo(SolutionAndGain answer) {
    if (kept == null) {
      return answer;
    }
    DMatrixRMaj x = new DMatrixRMaj(kept.numCols, kept.numCols);
    Products.addSymmetric(kept, product(answer.x(), kept), x);
    return new SolutionAndGain(x, product(answer.k(), kept));
  }

  /** Bounds the given states' entries of a vector, from bounds on the kept states' entries. */
  DMatrixRMaj undoBound(DMatrixRMaj column) {
    return kept == null ? column : transposedProduct(Matrices.absolute(kept), column);
  }
}
