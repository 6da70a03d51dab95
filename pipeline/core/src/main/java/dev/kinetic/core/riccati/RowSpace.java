package dev.kinetic.core.riccati;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * An orthonormal basis of rows that grows by Gram-Schmidt with pivoting. Unlike Householder's
 * reflections, that keeps the zeros and the symmetries of a structured problem exact.
 */
final class RowSpace {
  private final int width;
  private final double[] basis;
  private int size;

  RowSpace(int width) {
    this.width = width;
    basis = new double[width * width];
  }

  /**
   * The smallest space that holds the given rows and is mapped into itself by row ↦ row·A.
   *
   * @param tolerance the share of A's size under which a coupling counts as absent
   */
  static RowSpace invariant(DMatrixRMaj rows, DMatrixRMaj a, double tolerance) {
    RowSpace space = new RowSpace(a.numRows);
    space.add(normalised(rows), tolerance);
    // A − I has the same invariant spaces, and less to cancel when A is a short time step.
    DMatrixRMaj change = Matrices.shifted(a, -1);
    double negligible = tolerance * Math.max(1, Matrices.largest(a));
    int mapped = 0;
    while (mapped < space.size && space.size < space.width) {
      DMatrixRMaj fresh = space.rowsFrom(mapped);
      mapped = space.size;
      space.add(Products.product(fresh, change), negligible);
    }
    return space;
  }

  /** The matrix of row ↦ row·A in an orthonormal basis of rows. */
  static DMatrixRMaj restrict(DMatrixRMaj a, DMatrixRMaj basis) {
    DMatrixRMaj change = Products.product(basis, Matrices.shifted(a, -1));
    return Matrices.shifted(Products.product(change, CommonOps_DDRM.transpose(basis, null)), 1);
  }

  int size() {
    return size;
  }

  DMatrixRMaj rows() {
    return rowsFrom(0);
  }

  /** An orthonormal basis of all that is orthogonal to this space. */
  DMatrixRMaj complement() {
    RowSpace whole = new RowSpace(width);
    System.arraycopy(basis, 0, whole.basis, 0, size * width);
    whole.size = size;
    whole.add(CommonOps_DDRM.identity(width), 0);
    return whole.rowsFrom(size);
  }

  /** Takes in what the rows add to the space, down to a negligible length. Overwrites them. */
  void add(DMatrixRMaj rows, double negligible) {
    double[] lengths = new double[rows.numRows];
    for (int row = 0; row < rows.numRows; row++) {
      project(rows.data, row * width, 0);
      lengths[row] = squaredLength(rows.data, row * width);
    }
    while (size < width) {
      int longest = -1;
      for (int row = 0; row < lengths.length; row++) {
        if (lengths[row] > (longest < 0 ? negligible * negligible : lengths[longest])) {
          longest = row;
        }
      }
      if (longest < 0) {
        return;
      }
      lengths[longest] = 0;
      // A second projection removes what round-off left of the first.
      project(rows.data, longest * width, 0);
      double length = Math.sqrt(squaredLength(rows.data, longest * width));
      if (length > negligible) {
        for (int j = 0; j < width; j++) {
          basis[size * width + j] = rows.data[longest * width + j] / length;
        }
        size++;
        for (int row = 0; row < lengths.length; row++) {
          if (lengths[row] > 0 && project(rows.data, row * width, size - 1)) {
            lengths[row] = squaredLength(rows.data, row * width);
          }
        }
      }
    }
  }

  /** Removes from a row its parts along the basis from {@code first} on; true if it had any. */
  private boolean project(double[] data, int start, int first) {
    boolean changed = false;
    for (int k = first; k < size; k++) {
      double part = dot(data, start, basis, k * width);
      if (part != 0) {
        changed = true;
        for (int j = 0; j < width; j++) {
          data[start + j] -= part * basis[k * width + j];
        }
      }
    }
    return changed;
  }

  private double squaredLength(double[] data, int start) {
    return dot(data, start, data, start);
  }

  private double dot(double[] x, int xStart, double[] y, int yStart) {
    double sum = 0;
    for (int j = 0; j < width; j++) {
      sum += x[xStart + j] * y[yStart + j];
    }
    return sum;
  }

  private DMatrixRMaj rowsFrom(int first) {
    DMatrixRMaj rows = new DMatrixRMaj(size - first, width);
    System.arraycopy(basis, first * width, rows.data, 0, rows.data.length);
    return rows;
  }

  /** A copy in which each row's largest entry has size 1. */
  static DMatrixRMaj normalised(DMatrixRMaj rows) {
    DMatrixRMaj result = rows.copy();
    for (int i = 0; i < rows.numRows; i++) {
      double largest = Double.MIN_NORMAL;
      for (int j = 0; j < rows.numCols; j++) {
        largest = Math.max(largest, Math.abs(rows.unsafe_get(i, j)));
      }
      for (int j = 0; j < rows.numCols; j++) {
        result.data[i * rows.numCols + j] /= largest;
      }
    }
    return result;
  }
}
