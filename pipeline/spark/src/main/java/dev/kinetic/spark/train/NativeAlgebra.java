package dev.kinetic.spark.train;

import static org.bytedeco.openblas.global.openblas.LAPACKE_ssyevd;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;

import dev.kinetic.core.learning.Algebra;

/** OpenBLAS, which DL4J has loaded anyway. */
final class NativeAlgebra implements Algebra {
  @Override
  public void multiply(float share, Factor a, Factor b, float kept, float[] out) {
    cblas_sgemm(
        CblasColMajor,
        a.isTransposed() ? CblasTrans : CblasNoTrans,
        b.isTransposed() ? CblasTrans : CblasNoTrans,
        a.height(),
        b.width(),
        a.width(),
        share,
        a.values(),
        a.rows(),
        b.values(),
        b.rows(),
        kept,
        out,
        a.height());
  }

  @Override
  public void eigenvectors(float[] matrix, int size, float[] basis) {
    float[] vectors = matrix.clone();
    int failure =
        LAPACKE_ssyevd(
            LAPACK_COL_MAJOR, (byte) 'V', (byte) 'U', size, vectors, size, new float[size]);
    if (failure == 0) {
      System.arraycopy(vectors, 0, basis, 0, basis.length);
    }
  }
}
