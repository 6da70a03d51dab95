package dev.kinetic.core.learning;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** EJML, which loads no native library and gives the same bits on every processor. */
public final class JavaAlgebra implements Algebra {
  @Override
  public void multiply(float share, Factor a, Factor b, float kept, float[] out) {
    // EJML stores by row, so it works on the transposes: (a·b)' = b'·a'.
    double[] product = CommonOps_DDRM.mult(transposeOf(b), transposeOf(a), null).getData();
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) (share * product[i] + (kept == 0 ? 0 : kept * out[i]));
    }
  }

  @Override
  public void eigenvectors(float[] matrix, int size, float[] basis) {
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(transposeOf(new Factor(matrix, size, size, false)))) {
      return;
    }
    Integer[] order = new Integer[size];
    Arrays.setAll(order, index -> index);
    Arrays.sort(order, Comparator.comparingDouble(index -> eigen.getEigenvalue(index).real));
    for (int column = 0; column < size; column++) {
      double[] vector = Objects.requireNonNull(eigen.getEigenVector(order[column])).getData();
      for (int row = 0; row < size; row++) {
        basis[column * size + row] = (float) vector[row];
      }
    }
  }

  private static DMatrixRMaj transposeOf(Factor factor) {
    DMatrixRMaj matrix = new DMatrixRMaj(factor.columns(), factor.rows());
    for (int i = 0; i < matrix.data.length; i++) {
      matrix.data[i] = factor.values()[i];
    }
    return factor.isTransposed() ? CommonOps_DDRM.transpose(matrix, null) : matrix;
  }
}
