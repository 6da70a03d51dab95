package dev.kinetic.core.riccati;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * Matrix products in tiles of 2 × 4 entries that stay in registers. EJML's own products, which are
 * the oracle of these, load and store for every multiplication, and are the solver's main cost.
 */
final class Products {
  private Products() {}

  /** x·y. */
  static DMatrixRMaj product(DMatrixRMaj x, DMatrixRMaj y) {
    DMatrixRMaj out = new DMatrixRMaj(x.numRows, y.numCols);
    add(x.data, x.numCols, 1, y, out, out.numCols);
    return out;
  }

  /** x'·y. */
  static DMatrixRMaj transposedProduct(DMatrixRMaj x, DMatrixRMaj y) {
    DMatrixRMaj out = new DMatrixRMaj(x.numCols, y.numCols);
    add(x.data, 1, x.numCols, y, out, out.numCols);
    return out;
  }

  /** out = x·y. */
  static void multiply(DMatrixRMaj x, DMatrixRMaj y, DMatrixRMaj out) {
    Arrays.fill(out.data, 0);
    add(x.data, x.numCols, 1, y, out, out.numCols);
  }

  /** out += x'·y, where both are known to be symmetric. It finds one half and mirrors it. */
  static void addSymmetric(DMatrixRMaj x, DMatrixRMaj y, DMatrixRMaj out) {
    add(x.data, 1, x.numCols, y, out, 2);
    int n = out.numRows;
    for (int i = 1; i < n; i++) {
      for (int j = 0; j < i; j++) {
        out.data[j * n + i] = out.data[i * n + j];
      }
    }
  }

  /**
   * out += x·y, where x(i, k) = x[i·down + k·across]. Tiles that start {@code band} or more columns
   * right of the diagonal are left out.
   */
  private static void add(
      double[] x, int down, int across, DMatrixRMaj y, DMatrixRMaj out, int band) {
    int columns = out.numCols;
    for (int i = 0; i < out.numRows; i += 2) {
      int end = Math.min(columns, i + band);
      int j = 0;
      if (i + 1 < out.numRows) {
        for (; j < end && j + 4 <= columns; j += 4) {
          addTile(x, i * down, down, across, y, j, out.data, i * columns + j);
        }
      }
      for (int row = i; row < Math.min(i + 2, out.numRows); row++) {
        for (int column = j; column < end; column++) {
          out.data[row * columns + column] += dot(x, row * down, across, y, column);
        }
      }
    }
  }

  private static void addTile(
      double[] x, int start, int down, int across, DMatrixRMaj y, int j, double[] out, int to) {
    double[] right = y.data;
    int columns = y.numCols;
    double upper0 = 0;
    double upper1 = 0;
    double upper2 = 0;
    double upper3 = 0;
    double lower0 = 0;
    double lower1 = 0;
    double lower2 = 0;
    double lower3 = 0;
    for (int k = 0, at = start, from = j; k < y.numRows; k++, at += across, from += columns) {
      double upper = x[at];
      double lower = x[at + down];
      upper0 += upper * right[from];
      lower0 += lower * right[from];
      upper1 += upper * right[from + 1];
      lower1 += lower * right[from + 1];
      upper2 += upper * right[from + 2];
      lower2 += lower * right[from + 2];
      upper3 += upper * right[from + 3];
      lower3 += lower * right[from + 3];
    }
    out[to] += upper0;
    out[to + 1] += upper1;
    out[to + 2] += upper2;
    out[to + 3] += upper3;
    out[to + columns] += lower0;
    out[to + columns + 1] += lower1;
    out[to + columns + 2] += lower2;
    out[to + columns + 3] += lower3;
  }

  private static double dot(double[] x, int start, int across, DMatrixRMaj y, int column) {
    double sum = 0;
    for (int k = 0; k < y.numRows; k++) {
      sum += x[start + k * across] * y.data[k * y.numCols + column];
    }
    return sum;
  }
}
