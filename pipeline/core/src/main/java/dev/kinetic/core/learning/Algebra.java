package dev.kinetic.core.learning;

/** What {@link SoapLayer} asks of a matrix library. Matrices are stored column by column. */
public interface Algebra {
  /** A matrix as a factor of a product. Rows and columns are those of the stored matrix. */
  @SuppressWarnings("ArrayRecordComponent") // A view, never compared.
  record Factor(float[] values, int rows, int columns, boolean isTransposed) {
    /** The rows of the factor, after any transposing. */
    public int height() {
      return isTransposed ? columns : rows;
    }

    /** Its columns. */
    public int width() {
      return isTransposed ? rows : columns;
    }
  }

  /** out = share·a·b + kept·out. */
  void multiply(float share, Factor a, Factor b, float kept, float[] out);

  /**
   * Writes a symmetric matrix's eigenvectors to the columns of {@code basis}, by rising eigenvalue.
   * That fails only for a diverged layer, which validation reports, and then changes nothing.
   */
  void eigenvectors(float[] matrix, int size, float[] basis);
}
