package dev.kinetic.core.riccati;

import static dev.kinetic.core.riccati.Products.addSymmetric;
import static dev.kinetic.core.riccati.Products.multiply;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The structure-preserving doubling algorithm (Chu, Fan, Lin and Wang, 2004), run for X − X₀. Its
 * step j gives the Riccati recursion's step 2^j from X₀. So it both solves and refines.
 */
final class Doubling {
  /** Enough for any pole that double precision tells from the unit circle. */
  static final int MAX_STEPS = 60;

  /** Later steps would add about the square of the doubled matrix. */
  private static final double DECAYED = 1e-8;

  private Doubling() {}

  /** The recursion's limit from a start, or nothing if the doubled matrix does not decay. */
  static Optional<DMatrixRMaj> from(Equation equation, Iterate start) {
    DMatrixRMaj a = start.closedLoop().copy();
    DMatrixRMaj g = Products.product(equation.b(), start.response());
    DMatrixRMaj h = start.residual().copy();
    DMatrixRMaj solvedA = a.createLike();
    DMatrixRMaj solvedG = a.createLike();
    DMatrixRMaj transposed = a.createLike();
    DMatrixRMaj work = a.createLike();
    LuSolver solver = new LuSolver();
    double size = Matrices.largest(a);
    for (int step = 0; step < MAX_STEPS && Double.isFinite(size); step++) {
      multiply(g, h, work);
      for (int i = 0; i < work.numRows; i++) {
        work.data[i * work.numCols + i] += 1;
      }
      solver.factor(work);
      solver.solve(a, solvedA);
      multiply(h, solvedA, work);
      addSymmetric(a, work, h);
      CommonOps_DDRM.transpose(a, transposed);
      multiply(a, solvedA, work);
      a.setTo(work);
      size = Matrices.largest(a);
      if (size <= DECAYED) {
        CommonOps_DDRM.addEquals(h, start.x());
        return Optional.of(h);
      }
      solver.solve(g, solvedG);
      multiply(solvedG, transposed, work);
      addSymmetric(transposed, work, g);
    }
    return Optional.empty();
  }
}
