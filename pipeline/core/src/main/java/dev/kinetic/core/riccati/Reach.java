package dev.kinetic.core.riccati;

import dev.kinetic.core.InputException;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Finds modes that no input moves and that do not decay by themselves. */
final class Reach {
  /** A coupling under this share of A's size is round-off. */
  private static final double NEGLIGIBLE = 1e-13;

  private static final double ON_THE_CIRCLE = 1 - 64 * Matrices.ULP;

  private Reach() {}

  static boolean isStabilisable(Equation equation) {
    return worstMode(equation).isEmpty();
  }

  static void requireStabilisable(Equation equation) {
    Optional<Complex_F64> mode = worstMode(equation);
    if (mode.isPresent()) {
      throw new InputException(
          "the pair (A, B) is not stabilisable: A has the eigenvalue "
              + describe(mode.get())
              + ", which is not inside the unit circle, and B moves its mode by round-off at most");
    }
  }

  private static Optional<Complex_F64> worstMode(Equation equation) {
    DMatrixRMaj a = CommonOps_DDRM.transpose(equation.a(), null);
    RowSpace reached =
        RowSpace.invariant(CommonOps_DDRM.transpose(equation.b(), null), a, NEGLIGIBLE);
    if (reached.size() == equation.states()) {
      return Optional.empty();
    }
    return Matrices.eigenvalues(RowSpace.restrict(a, reached.complement())).stream()
        .filter(mode -> mode.getMagnitude() >= ON_THE_CIRCLE)
        .max(Comparator.comparingDouble(Complex_F64::getMagnitude));
  }

  private static String describe(Complex_F64 mode) {
    return mode.isReal()
        ? String.format(Locale.ROOT, "%.6g", mode.real)
        : String.format(Locale.ROOT, "%.6g +/- %.6gi", mode.real, Math.abs(mode.imaginary));
  }
}
