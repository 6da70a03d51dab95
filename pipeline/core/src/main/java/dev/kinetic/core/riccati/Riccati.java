package dev.kinetic.core.riccati;

import static dev.kinetic.core.riccati.Products.product;
import static dev.kinetic.core.riccati.Products.transposedProduct;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Stable;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * Solves the discrete algebraic Riccati equation
 *
 * <pre>X = A'XA − A'XB·K + Q,   K = (R + B'XB)⁻¹·B'XA</pre>
 *
 * <p>for its <em>strong</em> solution, the limit for Q + εI as ε → 0. The feedback u = −Kx leaves
 * alone the modes on the unit circle that the cost does not see, and stabilises all others. Q and R
 * must be symmetric and positive semidefinite up to round-off. A, Q and R may be singular.
 *
 * <p>Every answer is verified before it is returned. All methods are thread-safe, leave their
 * arguments as they are, and give the same bits on every machine.
 */
@Stable
public final class Riccati {
  /** The most states, and the most inputs. */
  public static final int MAX_SIZE = 256;

  /** Up to this size the slow solver is quick enough to honour even the tiniest entries of A. */
  private static final int MAX_LITERAL_SIZE = 24;

  private Riccati() {}

  /**
   * The strong solution and its gain. The arrays are new, and belong to the caller.
   *
   * @param x the rows of X, which is n × n, symmetric, and positive semidefinite up to round-off
   * @param k the rows of K, which is m × n; the control is u = −Kx
   * @param residual ‖A'XA − A'XB·K + Q − X‖ / max(1, ‖X‖), in the Frobenius norm
   */
  @SuppressWarnings("ArrayRecordComponent") // The matrices are plain arrays for plain callers.
  public record Solution(double[][] x, double[][] k, double residual) {}

  /**
   * Solves an equation whose matrices are given as arrays of rows.
   *
   * @param a n × n, with n from 1 to {@link #MAX_SIZE}
   * @param b n × m, with m from 1 to {@link #MAX_SIZE}
   * @param q n × n
   * @param r m × m
   * @throws InputException if a matrix is malformed, (A, B) is not stabilisable, R + B'XB is
   *     singular, or the solution cannot be verified
   */
  public static Solution solve(double[][] a, double[][] b, double[][] q, double[][] r) {
    Equation given = Inputs.check(a, b, q, r);
    SolutionAndGain answer = solve(given);
    return new Solution(rows(answer.x()), rows(answer.k()), residual(given, given.q(), answer));
  }

  /**
   * Solves the equation of the cost x'Qx + 2x'Nu + u'Ru, in which A'XB + N takes the place of A'XB,
   * in K and in the residual too. The other arguments are those of {@link #solve(double[][],
   * double[][], double[][], double[][])}, whose very result an N of zeros gives.
   *
   * @param n shaped like B
   * @throws InputException as without N; and if [Q N; N' R] is not positive semidefinite, or has
   *     more than {@link #MAX_SIZE} rows
   */
  public static Solution solve(
      double[][] a, double[][] b, double[][] q, double[][] r, double[][] n) {
    Equation given = Inputs.check(a, b, q, r);
    CrossTerm cross = CrossTerm.check(given, n);
    if (cross.isZero()) {
      return solve(a, b, q, r);
    }
    SolutionAndGain answer = cross.undo(solve(cross.withoutCrossTerm()).x());
    if (!answer.isFinite()) {
      throw new InputException("R + B'XB is singular in double precision");
    }
    double residual = residual(given, cross.stateWeightUnder(answer.k()), answer);
    return new Solution(rows(answer.x()), rows(answer.k()), residual);
  }

  /**
   * The gain K alone, for controllers. Unlike {@link #solve}, it accepts a mode on the unit circle
   * that B cannot move if the cost does not see it either, such as a conserved mean. And it takes
   * any coupling at the level of round-off to be zero, to stay quick for distant agents.
   *
   * @return the rows of K, in new arrays
   * @throws InputException for the other causes that {@link #solve} names
   */
  public static double[][] gain(double[][] a, double[][] b, double[][] q, double[][] r) {
    Balance balance = new Balance(Inputs.check(a, b, q, r));
    return rows(solve(balance, reduction -> true).k());
  }

  private static SolutionAndGain solve(Equation given) {
    Balance balance = new Balance(given);
    // A stable closed loop vouches only for the modes that are kept.
    if (!given.seesEveryState()) {
      Reach.requireStabilisable(balance.equation());
    }
    boolean literal =
        given.states() <= MAX_LITERAL_SIZE && UnseenModes.mayOverlookAnEntry(balance.equation());
    return solve(balance, reduction -> !literal || !reduction.dropsModes());
  }

  /** Solves in double precision if it can, on a reduction that is allowed. */
  private static SolutionAndGain solve(Balance balance, Predicate<Reduction> allowed) {
    Reduction byChains = new Reduction(balance.equation(), UnseenModes::keptByChains);
    Function<Reduction, Optional<SolutionAndGain>> verified =
        reduction -> new VerifiedSolver(balance, reduction).solve();
    SolutionAndGain answer =
        balance.undo(
            Optional.of(byChains)
                .filter(allowed)
                .flatMap(verified)
                .or(() -> modeByMode(balance).filter(allowed).flatMap(verified))
                .orElseGet(() -> solveSlowly(balance, byChains)));
    if (!answer.isFinite()) {
      throw new InputException("the solution is too large for double precision");
    }
    return answer;
  }

  private static Optional<Reduction> modeByMode(Balance balance) {
    return Optional.of(new Reduction(balance.equation(), UnseenModes::keptModeByMode))
        .filter(Reduction::dropsModes);
  }

  private static SolutionAndGain solveSlowly(Balance balance, Reduction reduction) {
    Reach.requireStabilisableModeByMode(reduction.equation());
    boolean keepsGivenData = !reduction.dropsModes() || Reach.isStabilisable(balance.equation());
    // The projection rounds the data, which an equation that comes here may not bear.
    return keepsGivenData
        ? new PreciseSolver(balance.equation(), balance::agree).solve()
        : reduction.undo(
            new PreciseSolver(reduction.equation(), SolutionAndGain::isCloseTo).solve());
  }

  private static double residual(Equation given, DMatrixRMaj q, SolutionAndGain answer) {
    DMatrixRMaj x = answer.x().copy();
    double scale = Math.max(1, Matrices.largest(x));
    CommonOps_DDRM.divide(x, scale);
    DMatrixRMaj closedLoop = given.closedLoop(answer.k());
    DMatrixRMaj excess = transposedProduct(given.a(), product(x, closedLoop));
    CommonOps_DDRM.subtractEquals(excess, x);
    CommonOps_DDRM.addEquals(excess, 1 / scale, q);
    return NormOps_DDRM.normF(excess) / Math.max(1 / scale, NormOps_DDRM.normF(x));
  }

  private static double[][] rows(DMatrixRMaj matrix) {
    double[][] rows = new double[matrix.numRows][matrix.numCols];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < matrix.numCols; j++) {
        rows[i][j] = matrix.unsafe_get(i, j) + 0.0; // Adding zero turns −0 into 0.
      }
    }
    return rows;
  }
}
