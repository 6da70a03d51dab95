package dev.kinetic.core.riccati;

import dev.kinetic.core.InputException;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Finds modes that no input moves and that do not decay by themselves. */
final class Reach {
  /** A coupling under this share of A's size is round-off. */
  private static final double NEGLIGIBLE = 1e-13;

  /** An eigenvalue this near the circle may be on it, and Hautus's test decides. */
  private static final double NEAR_THE_CIRCLE = 1e-9;

  /** Hautus's test of every mode takes time n⁴. */
  private static final int MAX_HAUTUS_SIZE = 100;

  private static final double ON_THE_CIRCLE = 1 - 64 * Matrices.ULP;

  private Reach() {}

  static boolean isStabilisable(Equation equation) {
    return worstMode(equation).isEmpty();
  }

  static void requireStabilisable(Equation equation) {
    refuse(worstMode(equation));
  }

  /** Also tests each mode on its own, since round-off grows along a long chain of couplings. */
  static void requireStabilisableModeByMode(Equation equation) {
    requireStabilisable(equation);
    if (equation.states() <= MAX_HAUTUS_SIZE) {
      refuse(
          Matrices.eigenvalues(equation.a()).stream()
              .filter(mode -> mode.imaginary >= 0)
              .flatMap(Reach::suspects)
              .filter(mode -> failsHautusTest(equation, mode))
              .findFirst());
    }
  }

  private static void refuse(Optional<Complex_F64> mode) {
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
    return Matrices.eigenvalues(RowSpace.restrict(a, reached.complement())).stream()
        .filter(mode -> mode.getMagnitude() >= ON_THE_CIRCLE)
        .max(Comparator.comparingDouble(Complex_F64::getMagnitude));
  }

  /** Where a computed eigenvalue may truly lie, if that is not inside the circle. */
  private static Stream<Complex_F64> suspects(Complex_F64 mode) {
    double size = mode.getMagnitude();
    Stream<Complex_F64> outside = size > 1 ? Stream.of(mode) : Stream.empty();
    return Math.abs(size - 1) > NEAR_THE_CIRCLE
        ? outside
        : Stream.concat(
            Stream.of(new Complex_F64(mode.real / size, mode.imaginary / size)), outside);
  }

  /** Whether [A − λI, B] lacks rank. Real and imaginary parts stand side by side. */
  private static boolean failsHautusTest(Equation equation, Complex_F64 mode) {
    int n = equation.states();
    DMatrixRMaj real = CommonOps_DDRM.transpose(Matrices.shifted(equation.a(), -mode.real), null);
    DMatrixRMaj driven = RowSpace.normalised(CommonOps_DDRM.transpose(equation.b(), null));
    double scale = Math.max(1, Matrices.largest(equation.a()));
    CommonOps_DDRM.divide(real, scale);
    DMatrixRMaj rows = new DMatrixRMaj(2 * (n + equation.inputs()), 2 * n);
    for (int part = 0; part < 2; part++) {
      CommonOps_DDRM.insert(real, rows, part * n, part * n);
      CommonOps_DDRM.insert(driven, rows, 2 * n + part * equation.inputs(), part * n);
    }
    for (int i = 0; i < n; i++) {
      rows.set(i, n + i, mode.imaginary / scale);
      rows.set(n + i, i, -mode.imaginary / scale);
    }
    RowSpace space = new RowSpace(2 * n);
    space.add(rows, NEGLIGIBLE);
    return space.size() < 2 * n;
  }

  private static String describe(Complex_F64 mode) {
    return mode.isReal()
        ? String.format(Locale.ROOT, "%.6g", mode.real)
        : String.format(Locale.ROOT, "%.6g +/- %.6gi", mode.real, Math.abs(mode.imaginary));
  }
}
