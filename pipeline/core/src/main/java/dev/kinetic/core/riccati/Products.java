package dev.kinetic.core.riccati;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * Matrix products in tiles of 2 × 4 entries that stay in registers. With EJML's, which are their
 * oracle, a whole solve of 8 or 60 states takes 1.7 times as long, and stored results change bits.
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
    int tiledRows = out.numRows & ~1;
    int tiledColumns = columns & ~3;
    for (int i = 0; i < tiledRows; i += 2) {
      for (int j = 0; j < Math.min(tiledColumns, i + band); j += 4) {
        addTile(x, i * down, down, across, y, j, out.data, i * columns + j);
      }
    }
    // An odd last row, and the columns right of the tiles, go in strips of four entries.
    for (int i = tiledRows; i < out.numRows; i++) {
      for (int j = 0; j < tiledColumns; j += 4) {
        addStrip(
            x, i * down, across, y.data, j, 1, columns, y.numRows, out.data, i * columns + j, 1);
      }
    }
    for (int j = tiledColumns; j < columns; j++) {
      int i = Math.max(0, j - band + 1) & ~1;
      for (; i + 4 <= out.numRows; i += 4) {
        addStrip(
            y.data,
            j,
            columns,
            x,
            i * down,
            down,
            across,
            y.numRows,
            out.data,
            i * columns + j,
            columns);
      }
      for (; i < out.numRows; i++) {
        out.data[i * columns + j] += dot(x, i * down, across, y, j);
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

  /** Adds the products of one vector with four, which start {@code apart} from each other. */
  private static void addStrip(
      double[] one,
      int at,
      int oneStep,
      double[] four,
      int from,
      int apart,
      int fourStep,
      int length,
      double[] out,
      int to,
      int outStep) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    for (int k = 0; k < length; k++, at += oneStep, from += fourStep) {
      double factor = one[at];
      first += factor * four[from];
      second += factor * four[from + apart];
      third += factor * four[from + 2 * apart];
      fourth += factor * four[from + 3 * apart];
    }
    out[to] += first;
    out[to + outStep] += second;
    out[to + 2 * outStep] += third;
    out[to + 3 * outStep] += fourth;
  }

  private static double dot(double[] x, int start, int across, DMatrixRMaj y, int column) {
    double sum = 0;
    for (int k = 0; k < y.numRows; k++) {
      sum += x[start + k * across] * y.data[k * y.numCols + column];
    }
    return sum;
  }
}
