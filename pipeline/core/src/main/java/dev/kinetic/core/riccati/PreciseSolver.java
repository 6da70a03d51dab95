package dev.kinetic.core.riccati;

import dev.kinetic.core.InputException;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.ejml.data.DMatrixRMaj;

/**
 * The last resort, and the definition itself: doubling on Q + εI in long fixed-point numbers, with
 * ε squared again and again until two answers agree. It is thousands of times slower than {@link
 * VerifiedSolver}, so its work is bounded.
 */
final class PreciseSolver {
  /** ε runs from 2^−96 to 2^−3072. An unseen chain of k integrators leaves an error ε^(1/2k). */
  private static final int FIRST_DEPTH = 96;

  private static final int LAST_DEPTH = 3072;

  /** In units of n³ × bits × doubling steps, with long numbers counting more. */
  private static final double MAX_WORK = 1.5e10;

  private final Equation equation;
  private final BiPredicate<SolutionAndGain, SolutionAndGain> agree;
  private double work;

  /** An answer, with the binary logarithm of (R + B'XB)⁻¹. */
  private record Attempt(SolutionAndGain answer, int inverseExponent) {}

  PreciseSolver(Equation equation, BiPredicate<SolutionAndGain, SolutionAndGain> agree) {
    this.equation = equation;
    this.agree = agree;
  }

  SolutionAndGain solve() {
    int spread = spread();
    Optional<Attempt> previous = Optional.empty();
    boolean singular = false;
    for (int depth = FIRST_DEPTH; depth <= LAST_DEPTH && work < MAX_WORK; depth *= 2) {
      Optional<Attempt> attempt;
      try {
        attempt = attempt(depth + spread);
      } catch (ArithmeticException zeroPivot) {
        throw singular();
      }
      if (attempt.isPresent() && previous.isPresent()) {
        // An inverse that grows with 1/ε has no limit.
        singular = attempt.get().inverseExponent() > previous.get().inverseExponent() + 2;
        if (!singular && agree.test(attempt.get().answer(), previous.get().answer())) {
          return attempt.get().answer();
        }
        if (singular && depth >= 4 * FIRST_DEPTH) {
          break;
        }
      }
      previous = attempt;
    }
    throw singular
        ? singular()
        : new InputException(
            "the equation is too ill-conditioned: no solution could be verified to 8 digits."
                + " (A, B) may be nearly unstabilisable, or the cost may barely see a mode on the"
                + " unit circle");
  }

  private Optional<Attempt> attempt(int depth) {
    int n = equation.states();
    int bits = 3 * depth;
    FixedMatrix a = FixedMatrix.of(equation.a(), bits);
    FixedMatrix b = FixedMatrix.of(equation.b(), bits);
    FixedMatrix r = weight(equation.r(), equation.inputs(), bits);
    FixedMatrix q =
        weight(equation.q(), equation.c().numRows, bits)
            .plus(FixedMatrix.diagonal(n, -depth, bits));
    // The recursion starts from X = I, so that a singular R needs no care.
    FixedMatrix identity = FixedMatrix.diagonal(n, 0, bits);
    FixedMatrix g = b.times(r.plus(b.transpose().times(b)).inverse()).times(b.transpose());
    FixedMatrix doubled = a.minus(g.times(a));
    FixedMatrix h = q.minus(identity).plus(a.transpose().times(doubled));
    for (int step = 0; doubled.exponent() > -depth; step++) {
      work += (double) n * n * n * bits * (1 + bits / 2000.0);
      if (step > depth || doubled.exponent() > bits || work > MAX_WORK) {
        return Optional.empty();
      }
      FixedMatrix inverse = identity.plus(g.times(h)).inverse();
      FixedMatrix solved = inverse.times(doubled);
      g = g.plus(doubled.times(inverse.times(g)).times(doubled.transpose()));
      h = h.plus(doubled.transpose().times(h.times(solved)));
      doubled = doubled.times(solved);
    }
    FixedMatrix x = h.plus(identity);
    FixedMatrix bx = b.transpose().times(x);
    FixedMatrix inverse = r.plus(bx.times(b)).inverse();
    SolutionAndGain answer =
        new SolutionAndGain(x.toDoubles(), inverse.times(bx.times(a)).toDoubles());
    return Optional.of(new Attempt(answer, inverse.exponent()));
  }

  private static FixedMatrix weight(DMatrixRMaj weight, int rank, int bits) {
    return FixedMatrix.of(weight, bits)
        .semidefinitePart(rank, Math.getExponent(Inputs.cancelled(weight.numRows)));
  }

  /** How many binary digits the largest entries of the data lie above 1. */
  private int spread() {
    return List.of(equation.a(), equation.b(), equation.q(), equation.r()).stream()
        .mapToInt(matrix -> Math.getExponent(Math.max(1, Matrices.largest(matrix))))
        .sum();
  }

  private static InputException singular() {
    return new InputException(
        "R + B'XB is singular, so the gain is not unique: some input costs nothing and moves"
            + " nothing that the cost sees");
  }
}
