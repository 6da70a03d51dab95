package dev.kinetic.core.riccati;

import static dev.kinetic.core.riccati.Matrices.absolute;
import static dev.kinetic.core.riccati.Matrices.rootsOfDiagonal;
import static dev.kinetic.core.riccati.Products.product;
import static dev.kinetic.core.riccati.Products.transposedProduct;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * First-order bounds on a candidate's error. A small residual alone proves nothing: the equation
 * has other solutions, and near the unit circle it magnifies the residual without limit.
 *
 * <p>With F the closed loop, the error of X is Σ F'ʲ·residual·Fʲ. So if the residual and its own
 * round-off lie between −W and W, the error lies between −P and P = Σ F'ʲ·W·Fʲ. That the sum
 * converges also shows that F is stable, which only the strong solution achieves.
 *
 * @param states a column s, such that entry (i, j) of X is off by sᵢ·sⱼ at most
 * @param inputs a column t, such that entry (i, j) of K is off by tᵢ·sⱼ at most
 */
record ErrorBound(DMatrixRMaj states, DMatrixRMaj inputs) {
  /** With a power of F under this norm, the rest of the sum is a small share of it. */
  private static final double DECAYED = 0.1;

  /** The bounds, or nothing if the closed loop is not stable. */
  static Optional<ErrorBound> of(Equation equation, Iterate iterate) {
    DMatrixRMaj roots = rootsOfDiagonal(iterate.x());
    DMatrixRMaj inputSizes = transposedProduct(absolute(equation.b()), roots);
    CommonOps_DDRM.addEquals(inputSizes, rootsOfDiagonal(equation.r()));
    // No term of the residual's entry (i, j) exceeds sizeᵢ·sizeⱼ.
    DMatrixRMaj sizes = transposedProduct(absolute(equation.a()), roots);
    CommonOps_DDRM.addEquals(sizes, transposedProduct(absolute(iterate.k()), inputSizes));
    CommonOps_DDRM.addEquals(sizes, roots);
    return sumOverTime(iterate.closedLoop(), enclose(iterate.residual(), sizes))
        .map(
            p -> {
              // K moves by response·(error of X)·F, and by the round-off in R + B'XB and B'XA.
              DMatrixRMaj inputs = product(absolute(iterate.response()), rootsOfDiagonal(p));
              DMatrixRMaj rounding = product(absolute(iterate.inverse()), inputSizes);
              CommonOps_DDRM.addEquals(inputs, Math.sqrt(Matrices.ULP), rounding);
              return new ErrorBound(rootsOfDiagonal(p), inputs);
            });
  }

  /** A diagonal W that encloses the residual and its round-off, by Gershgorin's theorem. */
  private static DMatrixRMaj enclose(DMatrixRMaj residual, DMatrixRMaj sizes) {
    DMatrixRMaj w = residual.createLike();
    for (int i = 0; i < w.numRows; i++) {
      double row = Matrices.ULP * sizes.data[i];
      for (int j = 0; j < w.numRows; j++) {
        double entry = Math.abs(residual.unsafe_get(i, j));
        row += entry == 0 ? 0 : entry / sizes.data[j];
      }
      w.unsafe_set(i, i, row * sizes.data[i]);
    }
    return w;
  }

  /** Smith's squaring for Σ F'ʲ·W·Fʲ, which overwrites W. */
  private static Optional<DMatrixRMaj> sumOverTime(DMatrixRMaj closedLoop, DMatrixRMaj w) {
    DMatrixRMaj power = closedLoop.copy();
    DMatrixRMaj work = power.createLike();
    for (int step = 0; step < Doubling.MAX_STEPS; step++) {
      Products.multiply(w, power, work);
      Products.addSymmetric(power, work, w);
      double norm = NormOps_DDRM.fastNormF(power);
      if (norm <= DECAYED) {
        return Optional.of(w);
      }
      if (!Double.isFinite(norm)) {
        break;
      }
      Products.multiply(power, power, work);
      power.setTo(work);
    }
    return Optional.empty();
  }
}
