package dev.kinetic.core.riccati;

import static dev.kinetic.core.riccati.Products.product;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A candidate X and all that follows from it. If R + B'XB is singular, these are not finite.
 *
 * @param inverse (R + B'XB)⁻¹
 * @param response (R + B'XB)⁻¹·B'
 * @param residual what one step of the Riccati recursion adds to X
 */
record Iterate(
    DMatrixRMaj x,
    DMatrixRMaj k,
    DMatrixRMaj closedLoop,
    DMatrixRMaj inverse,
    DMatrixRMaj response,
    DMatrixRMaj residual) {

  static Iterate at(Equation equation, DMatrixRMaj x) {
    DMatrixRMaj weight = equation.r().copy();
    DMatrixRMaj xb = product(x, equation.b());
    Products.addSymmetric(equation.b(), xb, weight);
    LuSolver solver = new LuSolver();
    solver.factor(weight);
    DMatrixRMaj k = new DMatrixRMaj(equation.inputs(), equation.states());
    solver.solve(Products.transposedProduct(xb, equation.a()), k);
    DMatrixRMaj inverse = weight.createLike();
    solver.solve(CommonOps_DDRM.identity(equation.inputs()), inverse);
    DMatrixRMaj response = product(inverse, CommonOps_DDRM.transpose(equation.b(), null));
    // In this form an error in K moves the residual only by its square.
    DMatrixRMaj closedLoop = equation.closedLoop(k);
    DMatrixRMaj residual = CommonOps_DDRM.subtract(equation.q(), x, null);
    Products.addSymmetric(closedLoop, product(x, closedLoop), residual);
    Products.addSymmetric(k, product(equation.r(), k), residual);
    return new Iterate(x, k, closedLoop, inverse, response, residual);
  }
}
