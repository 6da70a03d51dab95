package dev.kinetic.core.riccati;

import static dev.kinetic.core.riccati.Products.product;
import static dev.kinetic.core.riccati.Products.transposedProduct;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Drops modes that the cost does not see and that lie on or inside the unit circle. The strong
 * solution is zero on them, and those on the circle would halve the digits of any iteration.
 */
final class Reduction {
  /** A coupling, or a distance from the circle, under this share of A's size is round-off. */
  private static final double NEGLIGIBLE = 2e-14;

  /** The kept states are these orthonormal rows times the given ones; null if all are kept. */
  private final @Nullable DMatrixRMaj kept;

  private final Equation reduced;

  Reduction(Equation given) {
    kept = keptRows(given);
    if (kept == null) {
      reduced = given;
    } else {
      DMatrixRMaj c = product(given.c(), CommonOps_DDRM.transpose(kept, null));
      DMatrixRMaj a = RowSpace.restrict(given.a(), kept);
      reduced = new Equation(a, product(kept, given.b()), transposedProduct(c, c), given.r(), c);
    }
  }

  Equation equation() {
    return reduced;
  }

  boolean dropsModes() {
    return kept != null;
  }

  /** An answer of the reduced equation, as one of the given equation. */
  Answer undo(Answer answer) {
    if (kept == null) {
      return answer;
    }
    DMatrixRMaj x = new DMatrixRMaj(kept.numCols, kept.numCols);
    Products.addSymmetric(kept, product(answer.x(), kept), x);
    return new Answer(x, product(answer.k(), kept));
  }

  /** Bounds the given states' entries of a vector, from bounds on the kept states' entries. */
  DMatrixRMaj undoBound(DMatrixRMaj column) {
    return kept == null ? column : transposedProduct(Matrices.absolute(kept), column);
  }

  private static @Nullable DMatrixRMaj keptRows(Equation given) {
    int n = given.states();
    if (given.c().numRows == n) {
      return null;
    }
    RowSpace seen = RowSpace.invariant(given.c(), given.a(), NEGLIGIBLE);
    double negligible = NEGLIGIBLE * Math.max(1, Matrices.largest(given.a()));
    DMatrixRMaj growing = growingRows(given.a(), seen.complement(), negligible);
    if (seen.size() + growing.numRows == n) {
      return null;
    }
    seen.add(growing, 0);
    return seen.rows();
  }

  /** A part of the unseen rows that holds all their modes outside the circle. */
  private static DMatrixRMaj growingRows(DMatrixRMaj a, DMatrixRMaj unseen, double negligible) {
    DMatrixRMaj rows = unseen;
    DMatrixRMaj map = RowSpace.restrict(a, rows);
    while (rows.numRows > 0) {
      // Round-off scatters the eigenvalues of a chain of integrators, but keeps A − I singular.
      DMatrixRMaj rest = range(List.of(Matrices.shifted(map, -1)), negligible);
      if (rest.numRows == rows.numRows) {
        List<Complex_F64> modes = Matrices.eigenvalues(map);
        if (modes.stream().allMatch(mode -> mode.getMagnitude() <= 1 + negligible)) {
          return new DMatrixRMaj(0, a.numCols);
        }
        rest = range(annihilators(map, modes, negligible), negligible);
        if (rest.numRows == rows.numRows) {
          break;
        }
      }
      rows = product(rest, rows);
      map = RowSpace.restrict(map, rest);
    }
    return rows;
  }

  /** Polynomials in the map that vanish on its mode at −1, or on a pair on the circle. */
  private static List<DMatrixRMaj> annihilators(
      DMatrixRMaj map, List<Complex_F64> modes, double negligible) {
    List<DMatrixRMaj> polynomials = new ArrayList<>(List.of(Matrices.shifted(map, 1)));
    modes.stream()
        .filter(mode -> mode.imaginary > 0 && Math.abs(mode.getMagnitude() - 1) <= negligible)
        .limit(1)
        .map(mode -> Matrices.shifted(product(map, Matrices.shifted(map, -2 * mode.real)), 1))
        .forEach(polynomials::add);
    return polynomials;
  }

  /** A basis of the rows of the first matrix that is singular, or else of the last. */
  private static DMatrixRMaj range(List<DMatrixRMaj> matrices, double negligible) {
    DMatrixRMaj matrix = matrices.get(0);
    RowSpace range = new RowSpace(matrix.numCols);
    range.add(matrix, negligible);
    return range.size() < matrix.numCols || matrices.size() == 1
        ? range.rows()
        : range(matrices.subList(1, matrices.size()), negligible);
  }
}
