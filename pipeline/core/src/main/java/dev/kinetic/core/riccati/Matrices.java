package dev.kinetic.core.riccati;

import dev.kinetic.core.InputException;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** Small operations that EJML lacks, or has in another form. */
final class Matrices {
  /** The spacing of doubles at 1. */
  static final double ULP = 0x1p-52;

  private Matrices() {}

  /** The largest absolute entry. Unlike EJML's, it is NaN if any entry is. */
  static double largest(DMatrixRMaj matrix) {
    double largest = 0;
    for (int i = 0; i < matrix.getNumElements(); i++) {
      double size = Math.abs(matrix.data[i]);
      if (!(size <= largest)) {
        if (Double.isNaN(size)) {
          return size;
        }
        largest = size;
      }
    }
    return largest;
  }

  static DMatrixRMaj absolute(DMatrixRMaj matrix) {
    DMatrixRMaj result = matrix.createLike();
    for (int i = 0; i < matrix.getNumElements(); i++) {
      result.data[i] = Math.abs(matrix.data[i]);
    }
    return result;
  }

  /** The column of the square roots of the diagonal's absolute values. */
  static DMatrixRMaj rootsOfDiagonal(DMatrixRMaj matrix) {
    DMatrixRMaj roots = new DMatrixRMaj(matrix.numRows, 1);
    for (int i = 0; i < matrix.numRows; i++) {
      roots.data[i] = Math.sqrt(Math.abs(matrix.unsafe_get(i, i)));
    }
    return roots;
  }

  /** A copy of a square matrix with {@code shift} added to its diagonal. */
  static DMatrixRMaj shifted(DMatrixRMaj matrix, double shift) {
    DMatrixRMaj result = matrix.copy();
    for (int i = 0; i < result.numRows; i++) {
      result.data[i * result.numCols + i] += shift;
    }
    return result;
  }

  static List<Complex_F64> eigenvalues(DMatrixRMaj matrix) {
    if (matrix.numRows == 0) {
      return List.of();
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen =
        DecompositionFactory_DDRM.eig(matrix.numRows, false, false);
    if (!eigen.decompose(matrix.copy())) {
      throw new InputException("the eigenvalues of A could not be found");
    }
    return IntStream.range(0, matrix.numRows).mapToObj(eigen::getEigenvalue).toList();
  }
}
