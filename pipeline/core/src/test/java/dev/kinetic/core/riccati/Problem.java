package dev.kinetic.core.riccati;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** An equation for tests, with each way of solving it. */
@SuppressWarnings("ArrayRecordComponent")
record Problem(double[][] a, double[][] b, double[][] q, double[][] r) {
  static Problem of(String a, String b, String q, String r) {
    return new Problem(matrix(a), matrix(b), matrix(q), matrix(r));
  }

  /** Reads "1 2; 3 4". */
  static double[][] matrix(String text) {
    return Arrays.stream(text.split(";"))
        .map(
            row -> Arrays.stream(row.trim().split(" +")).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  static DMatrixRMaj dense(String text) {
    return new DMatrixRMaj(matrix(text));
  }

  Equation equation() {
    return Inputs.check(a, b, q, r);
  }

  Riccati.Solution solve() {
    return Riccati.solve(a, b, q, r);
  }

  /** Double precision alone. */
  Optional<SolutionAndGain> solveQuickly() {
    Balance balance = new Balance(equation());
    return new VerifiedSolver(balance, new Reduction(balance.equation(), UnseenModes::keptByChains))
        .solve();
  }

  /** By the definition, with no balancing and no decision about any mode. */
  Riccati.Solution solvePrecisely() {
    SolutionAndGain answer = new PreciseSolver(equation(), SolutionAndGain::isCloseTo).solve();
    return new Riccati.Solution(answer.x().get2DData(), answer.k().get2DData(), Double.NaN);
  }
}
