package dev.kinetic.core.riccati;

import static dev.kinetic.core.riccati.Matrices.shifted;
import static dev.kinetic.core.riccati.Products.product;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Two ways to find modes that the cost does not see and that do not grow. Each gives orthonormal
 * rows, which vanish on those modes and span everything else.
 */
final class UnseenModes {
  /** A coupling, or a distance from the circle, under this share of A's size is round-off. */
  private static final double NEGLIGIBLE = 2e-14;

  /** Round-off scatters a double eigenvalue by less than this. */
  private static final double SCATTER = 1e-6;

  private UnseenModes() {}

  /** Whether A has an entry so tiny that the searches may take it for round-off. */
  static boolean mayOverlookAnEntry(Equation equation) {
    double tiny = 16 * NEGLIGIBLE * Math.max(1, Matrices.largest(equation.a()));
    return Arrays.stream(equation.a().data)
        .anyMatch(entry -> entry != 0 && Math.abs(entry) <= tiny);
  }

  /** Follows the couplings from the cost. It is quick, but a long chain magnifies round-off. */
  static DMatrixRMaj keptByChains(Equation equation) {
    DMatrixRMaj a = equation.a();
    double negligible = NEGLIGIBLE * Math.max(1, Matrices.largest(a));
    RowSpace kept = RowSpace.invariant(equation.c(), a, NEGLIGIBLE);
    DMatrixRMaj unseen = kept.complement();
    DMatrixRMaj map = RowSpace.restrict(a, unseen);
    DMatrixRMaj offCircle = withoutCircle(map, new DMatrixRMaj(0, map.numCols), negligible);
    if (Matrices.eigenvalues(RowSpace.restrict(map, offCircle)).stream()
        .anyMatch(mode -> mode.getMagnitude() > 1 + negligible)) {
      kept.add(product(offCircle, unseen), 0);
    }
    return kept.rows();
  }

  /** Tests each mode on the circle on its own, as Hautus does. */
  static DMatrixRMaj keptModeByMode(Equation equation) {
    double size = Math.max(1, Matrices.largest(equation.a()));
    DMatrixRMaj seen = RowSpace.normalised(equation.c());
    CommonOps_DDRM.scale(size, seen);
    return withoutCircle(equation.a(), seen, NEGLIGIBLE * size * Math.sqrt(equation.states()));
  }

  /** Takes off one eigenvector after another, so a chain of integrators goes link by link. */
  private static DMatrixRMaj withoutCircle(DMatrixRMaj a, DMatrixRMaj seen, double negligible) {
    // Round-off scatters the eigenvalues of such a chain, but keeps A − I singular.
    return span(shifted(a, -1), seen, negligible)
        .or(() -> span(shifted(a, 1), seen, negligible))
        .or(() -> withoutRotation(a, seen, negligible))
        .map(
            rest -> {
              DMatrixRMaj stillSeen = product(seen, CommonOps_DDRM.transpose(rest, null));
              return product(
                  withoutCircle(RowSpace.restrict(a, rest), stillSeen, negligible), rest);
            })
        .orElseGet(() -> CommonOps_DDRM.identity(a.numRows));
  }

  private static Optional<DMatrixRMaj> withoutRotation(
      DMatrixRMaj a, DMatrixRMaj seen, double negligible) {
    for (Complex_F64 mode : Matrices.eigenvalues(a)) {
      if (mode.imaginary > 100 * SCATTER && Math.abs(mode.getMagnitude() - 1) <= SCATTER) {
        double cosine = mode.real / mode.getMagnitude();
        DMatrixRMaj vanishesOnIt = shifted(product(a, shifted(a, -2 * cosine)), 1);
        Optional<DMatrixRMaj> rest =
            span(
                vanishesOnIt,
                stack(seen, product(seen, a)),
                negligible * Math.max(4, Matrices.largest(vanishesOnIt)));
        // A rotation's plane goes whole or not at all.
        if (rest.isPresent() && (a.numRows - rest.get().numRows) % 2 == 0) {
          return rest;
        }
      }
    }
    return Optional.empty();
  }

  /** A basis of the rows of both matrices, if they have a null vector in common. */
  private static Optional<DMatrixRMaj> span(
      DMatrixRMaj square, DMatrixRMaj seen, double negligible) {
    RowSpace space = new RowSpace(square.numCols);
    space.add(stack(square, seen), negligible);
    return space.size() < square.numCols ? Optional.of(space.rows()) : Optional.empty();
  }

  private static DMatrixRMaj stack(DMatrixRMaj upper, DMatrixRMaj lower) {
    DMatrixRMaj both = new DMatrixRMaj(upper.numRows + lower.numRows, upper.numCols);
    System.arraycopy(upper.data, 0, both.data, 0, upper.getNumElements());
    System.arraycopy(lower.data, 0, both.data, upper.getNumElements(), lower.getNumElements());
    return both;
  }
}
