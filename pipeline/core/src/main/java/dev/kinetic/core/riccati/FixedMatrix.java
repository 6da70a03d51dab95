package dev.kinetic.core.riccati;

import java.math.BigInteger;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** An immutable matrix of fixed-point numbers: integers of any length, over 2^bits. */
final class FixedMatrix {
  private final int bits;
  private final BigInteger[][] rows;

  private interface Entries {
    BigInteger at(int row, int column);
  }

  private FixedMatrix(int bits, int height, int width, Entries entries) {
    this.bits = bits;
    rows = new BigInteger[height][width];
    for (int i = 0; i < height; i++) {
      for (int j = 0; j < width; j++) {
        rows[i][j] = entries.at(i, j);
      }
    }
  }

  static FixedMatrix of(DMatrixRMaj matrix, int bits) {
    return new FixedMatrix(
        bits,
        matrix.numRows,
        matrix.numCols,
        (i, j) -> {
          int exponent = Math.getExponent(matrix.get(i, j)) - 52;
          long mantissa = (long) Math.scalb(matrix.get(i, j), -exponent);
          return BigInteger.valueOf(mantissa).shiftLeft(bits + exponent);
        });
  }

  /** 2^exponent times the identity. */
  static FixedMatrix diagonal(int size, int exponent, int bits) {
    BigInteger entry = BigInteger.ONE.shiftLeft(bits + exponent);
    return new FixedMatrix(bits, size, size, (i, j) -> i == j ? entry : BigInteger.ZERO);
  }

  DMatrixRMaj toDoubles() {
    DMatrixRMaj result = new DMatrixRMaj(rows.length, width());
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < width(); j++) {
        int dropped = rows[i][j].bitLength() - 64;
        result.set(i, j, Math.scalb(rows[i][j].shiftRight(dropped).doubleValue(), dropped - bits));
      }
    }
    return result;
  }

  /** About the binary logarithm of the largest entry. */
  int exponent() {
    return Arrays.stream(rows)
            .flatMap(Arrays::stream)
            .mapToInt(BigInteger::bitLength)
            .max()
            .orElse(0)
        - bits;
  }

  FixedMatrix transpose() {
    return new FixedMatrix(bits, width(), rows.length, (i, j) -> rows[j][i]);
  }

  FixedMatrix plus(FixedMatrix other) {
    return sameShape((i, j) -> rows[i][j].add(other.rows[i][j]));
  }

  FixedMatrix minus(FixedMatrix other) {
    return sameShape((i, j) -> rows[i][j].subtract(other.rows[i][j]));
  }

  FixedMatrix times(FixedMatrix other) {
    return new FixedMatrix(
        bits,
        rows.length,
        other.width(),
        (i, j) -> {
          BigInteger sum = BigInteger.ZERO;
          for (int k = 0; k < width(); k++) {
            sum = sum.add(rows[i][k].multiply(other.rows[k][j]));
          }
          return sum.shiftRight(bits);
        });
  }

  /**
   * The inverse, by Gauss-Jordan elimination with row pivoting.
   *
   * @throws ArithmeticException if the matrix is singular
   */
  FixedMatrix inverse() {
    int n = rows.length;
    BigInteger[][] left = sameShape((i, j) -> rows[i][j]).rows;
    FixedMatrix result = diagonal(n, 0, bits);
    BigInteger[][] right = result.rows;
    for (int k = 0; k < n; k++) {
      int pivot = k;
      for (int i = k + 1; i < n; i++) {
        pivot = left[i][k].abs().compareTo(left[pivot][k].abs()) > 0 ? i : pivot;
      }
      BigInteger divisor = left[pivot][k];
      raisePivotRow(left, pivot, k, divisor);
      raisePivotRow(right, pivot, k, divisor);
      for (int i = 0; i < n; i++) {
        if (i != k) {
          subtractMultiple(right[i], left[i][k], right[k]);
          subtractMultiple(left[i], left[i][k], left[k]);
        }
      }
    }
    return result;
  }

  /**
   * A symmetric matrix made exactly semidefinite: the sum of its largest Cholesky terms, of which
   * those count whose pivots are at least {@code 2^exponent} times their diagonal entries.
   */
  FixedMatrix semidefinitePart(int rank, int exponent) {
    FixedMatrix rest = this;
    for (int term = 0; term < rank; term++) {
      int pivot = -1;
      BigInteger largest = BigInteger.ZERO;
      for (int i = 0; i < rows.length; i++) {
        BigInteger entry = rest.rows[i][i];
        if (entry.compareTo(largest.max(rows[i][i].shiftLeft(exponent))) > 0) {
          pivot = i;
          largest = entry;
        }
      }
      if (pivot < 0) {
        break;
      }
      BigInteger[] row = rest.rows[pivot];
      BigInteger divisor = largest;
      rest = rest.minus(sameShape((i, j) -> row[i].multiply(row[j]).divide(divisor)));
    }
    return minus(rest);
  }

  private void raisePivotRow(BigInteger[][] matrix, int from, int to, BigInteger divisor) {
    BigInteger[] row = matrix[from];
    matrix[from] = matrix[to];
    matrix[to] = row;
    Arrays.setAll(row, j -> row[j].shiftLeft(bits).divide(divisor));
  }

  private void subtractMultiple(BigInteger[] row, BigInteger multiple, BigInteger[] other) {
    Arrays.setAll(row, j -> row[j].subtract(multiple.multiply(other[j]).shiftRight(bits)));
  }

  private FixedMatrix sameShape(Entries entries) {
    return new FixedMatrix(bits, rows.length, width(), entries);
  }

  private int width() {
    return rows[0].length;
  }
}
