package dev.kinetic.core.numeric;

import java.util.Arrays;
import java.util.List;

/**
 * Element-wise loops over the first n entries of columns. Internal to Kinetic.
 *
 * <p>HotSpot vectorises a loop only if all arrays share one index and its body is short: about 20
 * operations, loads and stores. Longer kernels are chains of such loops.
 */
public final class Columns {
  private Columns() {}

  /** out += factor·x. */
  public static void addProduct(double[] out, double[] factor, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      out[i] += factor[i] * x[i];
    }
  }

  /** out += factor·(x − y). */
  public static void addScaledDifference(
      double[] out, double[] factor, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] += factor[i] * (x[i] - y[i]);
    }
  }

  /** out += factor·(x + y). */
  public static void addScaledSum(double[] out, double[] factor, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] += factor[i] * (x[i] + y[i]);
    }
  }

  /** out = the squared length of the vectors in columns {@code from} to {@code to}, exclusive. */
  public static void squaredNorm(double[] out, double[][] x, int from, int to, int n) {
    Arrays.fill(out, 0, n, 0);
    int column = from;
    for (; column + 3 <= to; column += 3) {
      addThreeSquares(out, x[column], x[column + 1], x[column + 2], n);
    }
    for (; column < to; column++) {
      addProduct(out, x[column], x[column], n);
    }
  }

  /** out = the squared distance between the vectors in the first columns of x and of y. */
  public static void squaredDistance(double[] out, double[][] x, double[][] y, int columns, int n) {
    Arrays.fill(out, 0, n, 0);
    int column = 0;
    for (; column + 3 <= columns; column += 3) {
      addThreeSquaredDifferences(out, x, y, column, n);
    }
    for (; column < columns; column++) {
      addSquaredDifference(out, x[column], y[column], n);
    }
  }

  /** out = x·y. */
  public static void multiply(double[] out, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] * y[i];
    }
  }

  /** out = x − y. */
  public static void subtract(double[] out, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[i] - y[i];
    }
  }

  /** Copies n values, whose places stand in a list from {@code first} on, to {@code at} and on. */
  public static void gather(double[] out, int at, double[] values, int[] places, int first, int n) {
    for (int i = 0; i < n; i++) {
      out[at + i] = values[places[first + i]];
    }
  }

  /** Fills a column that always holds one value throughout, unless it has that value. */
  public static void fill(double[] column, double value) {
    if (Double.compare(column[0], value) != 0) {
      Arrays.fill(column, value);
    }
  }

  /** x = √x. */
  public static void squareRoot(double[] x, int n) {
    for (int i = 0; i < n; i++) {
      x[i] = Math.sqrt(x[i]);
    }
  }

  /** The sum of x, in a fixed order. Four running sums keep the adders busy. */
  public static double sum(double[] x, int n) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i < n - 3; i += 4) {
      first += x[i];
      second += x[i + 1];
      third += x[i + 2];
      fourth += x[i + 3];
    }
    for (; i < n; i++) {
      first += x[i];
    }
    return (first + second) + (third + fourth);
  }

  /** The sum of x·y over all of x, in order. */
  public static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  /** The mean of (x − y)² over all of x. */
  public static double meanSquaredGap(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += (x[i] - y[i]) * (x[i] - y[i]);
    }
    return sum / x.length;
  }

  /** Some rows of one width as columns, or the other way round. */
  public static double[][] transposed(List<double[]> rows, int width) {
    double[][] columns = new double[width][];
    Arrays.setAll(columns, column -> rows.stream().mapToDouble(row -> row[column]).toArray());
    return columns;
  }

  private static void addThreeSquares(double[] out, double[] x, double[] y, double[] z, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = out[i] + x[i] * x[i] + y[i] * y[i] + z[i] * z[i];
    }
  }

  private static void addThreeSquaredDifferences(
      double[] out, double[][] x, double[][] y, int first, int n) {
    double[] x0 = x[first];
    double[] x1 = x[first + 1];
    double[] x2 = x[first + 2];
    double[] y0 = y[first];
    double[] y1 = y[first + 1];
    double[] y2 = y[first + 2];
    for (int i = 0; i < n; i++) {
      double d0 = x0[i] - y0[i];
      double d1 = x1[i] - y1[i];
      double d2 = x2[i] - y2[i];
      out[i] = out[i] + d0 * d0 + d1 * d1 + d2 * d2;
    }
  }

  private static void addSquaredDifference(double[] out, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      double difference = x[i] - y[i];
      out[i] += difference * difference;
    }
  }
}
