package dev.kinetic.core.riccati;

import static dev.kinetic.core.riccati.Products.product;

import dev.kinetic.core.InputException;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Turns a cost with a term 2x'Nu into one without, whose state is the pair (x, u) and whose input
 * is the next u. Unlike A − BR⁻¹N' and Q − NR⁻¹N', this rounds no data and allows a singular R.
 */
record CrossTerm(Equation given, DMatrixRMaj n) {
  static CrossTerm check(Equation given, double[][] n) {
    DMatrixRMaj cross = Inputs.read("N", n);
    Inputs.requireShape("N", cross, given.states(), given.inputs(), "like B");
    return new CrossTerm(given, cross);
  }

  boolean isZero() {
    return Matrices.largest(n) == 0;
  }

  /** The equation whose solution P gives the cost to go from (x, u). */
  Equation withoutCrossTerm() {
    int states = given.states();
    int size = states + given.inputs();
    if (size > Riccati.MAX_SIZE) {
      throw new InputException(
          "with N, states and inputs may be " + Riccati.MAX_SIZE + " together, not " + size);
    }
    DMatrixRMaj a = new DMatrixRMaj(size, size);
    CommonOps_DDRM.insert(given.a(), a, 0, 0);
    CommonOps_DDRM.insert(given.b(), a, 0, states);
    DMatrixRMaj b = new DMatrixRMaj(size, given.inputs());
    CommonOps_DDRM.insert(CommonOps_DDRM.identity(given.inputs()), b, states, 0);
    DMatrixRMaj weight = new DMatrixRMaj(size, size);
    CommonOps_DDRM.insert(given.q(), weight, 0, 0);
    CommonOps_DDRM.insert(n, weight, 0, states);
    CommonOps_DDRM.insert(CommonOps_DDRM.transpose(n, null), weight, states, 0);
    CommonOps_DDRM.insert(given.r(), weight, states, states);
    DMatrixRMaj seen = Inputs.factor("the whole cost [Q N; N' R]", weight);
    return new Equation(a, b, weight, given.r().createLike(), seen);
  }

  /** The best u for each x minimises (x, u)'P(x, u), and leaves x'Xx. */
  SolutionAndGain undo(DMatrixRMaj p) {
    int states = given.states();
    DMatrixRMaj coupling = CommonOps_DDRM.extract(p, states, p.numRows, 0, states);
    LuSolver solver = new LuSolver();
    solver.factor(CommonOps_DDRM.extract(p, states, p.numRows, states, p.numRows));
    DMatrixRMaj k = coupling.createLike();
    solver.solve(coupling, k);
    DMatrixRMaj x = CommonOps_DDRM.extract(p, 0, states, 0, states);
    CommonOps_DDRM.changeSign(coupling);
    Products.addSymmetric(coupling, k, x);
    return new SolutionAndGain(x, k);
  }

  /** Q − NK, which takes the place of Q in the residual. */
  DMatrixRMaj stateWeightUnder(DMatrixRMaj k) {
    return CommonOps_DDRM.subtract(given.q(), product(n, k), null);
  }
}
