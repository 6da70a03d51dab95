package dev.kinetic.core.riccati;

import dev.kinetic.core.InputException;
import org.ejml.data.DMatrixRMaj;

/** Checks the user's matrices, and clears the weights of round-off. */
final class Inputs {
  /** Asymmetry or negativity up to this share of a weight's largest entry counts as round-off. */
  private static final double ROUND_OFF = 1e-11;

  private Inputs() {}

  static Equation check(double[][] a, double[][] b, double[][] q, double[][] r) {
    DMatrixRMaj stateMatrix = read("A", a);
    DMatrixRMaj inputMatrix = read("B", b);
    DMatrixRMaj stateWeight = read("Q", q);
    DMatrixRMaj inputWeight = read("R", r);
    int n = stateMatrix.numRows;
    int m = inputMatrix.numCols;
    requireShape("A", stateMatrix, n, n, "square");
    requireShape("B", inputMatrix, n, m, "with a row for each row of A");
    requireShape("Q", stateWeight, n, n, "like A");
    requireShape("R", inputWeight, m, m, "with a row for each column of B");
    DMatrixRMaj seen = factor("Q", stateWeight);
    factor("R", inputWeight);
    return new Equation(stateMatrix, inputMatrix, stateWeight, inputWeight, seen);
  }

  /** The share of a diagonal entry under which a pivot is taken to be cancelled to zero. */
  static double cancelled(int size) {
    return (8 + size) * Matrices.ULP;
  }

  static DMatrixRMaj read(String name, double[][] rows) {
    if (rows.length == 0 || rows[0].length == 0) {
      throw new InputException(name + " is empty");
    }
    int columns = rows[0].length;
    if (Math.max(rows.length, columns) > Riccati.MAX_SIZE) {
      throw new InputException(
          (name + " is " + rows.length + " x " + columns + ", but the limit is ")
              + (Riccati.MAX_SIZE + " x " + Riccati.MAX_SIZE));
    }
    for (int i = 0; i < rows.length; i++) {
      if (rows[i].length != columns) {
        throw new InputException(
            (name + " has rows of different lengths: row 1 has " + columns)
                + (" entries, and row " + (i + 1) + " has " + rows[i].length));
      }
      for (int j = 0; j < columns; j++) {
        if (!Double.isFinite(rows[i][j])) {
          throw new InputException(name + " is not finite: " + entry(i, j, rows[i][j]));
        }
      }
    }
    return new DMatrixRMaj(rows);
  }

  static void requireShape(String name, DMatrixRMaj matrix, int rows, int columns, String reason) {
    if (matrix.numRows != rows || matrix.numCols != columns) {
      throw new InputException(
          (name + " has the wrong shape: it is " + matrix.numRows + " x " + matrix.numCols)
              + (", but must be " + rows + " x " + columns + ", " + reason));
    }
  }

  /**
   * Makes a weight symmetric, and gives C with C'C = weight, by Cholesky's method with pivoting. A
   * pivot is judged against its own diagonal entry, so the rank does not depend on the units.
   */
  static DMatrixRMaj factor(String name, DMatrixRMaj weight) {
    int n = weight.numRows;
    double noise = ROUND_OFF * Matrices.largest(weight);
    symmetrise(name, weight, noise);
    DMatrixRMaj rest = weight.copy();
    DMatrixRMaj factor = new DMatrixRMaj(n, n);
    int rank = 0;
    for (int pivot = nextPivot(weight, rest); pivot >= 0; pivot = nextPivot(weight, rest)) {
      double root = Math.sqrt(rest.unsafe_get(pivot, pivot));
      boolean fits = true;
      for (int j = 0; j < n; j++) {
        double entry = rest.unsafe_get(pivot, j) / root;
        factor.unsafe_set(rank, j, entry);
        fits &= entry * entry <= weight.unsafe_get(j, j) + noise;
      }
      // A pivot that is itself noise would blow up the noise beside it.
      if (fits) {
        eliminate(rest, factor, rank++, pivot);
      } else if (rest.unsafe_get(pivot, pivot) <= noise) {
        rest.unsafe_set(pivot, pivot, 0);
      } else {
        break;
      }
    }
    if (!(Matrices.largest(rest) <= noise)) {
      throw new InputException(
          name + " is not positive semidefinite: it has a negative eigenvalue beyond round-off");
    }
    factor.reshape(rank, n, true);
    return factor;
  }

  private static int nextPivot(DMatrixRMaj weight, DMatrixRMaj rest) {
    int pivot = -1;
    double largest = 0;
    for (int i = 0; i < rest.numRows; i++) {
      double entry = rest.unsafe_get(i, i);
      if (entry > largest && entry > cancelled(rest.numRows) * weight.unsafe_get(i, i)) {
        pivot = i;
        largest = entry;
      }
    }
    return pivot;
  }

  private static void eliminate(DMatrixRMaj rest, DMatrixRMaj factor, int row, int pivot) {
    int n = rest.numRows;
    for (int i = 0; i < n; i++) {
      double multiple = factor.data[row * n + i];
      if (multiple != 0) {
        for (int j = 0; j < n; j++) {
          rest.data[i * n + j] -= multiple * factor.data[row * n + j];
        }
      }
    }
    for (int i = 0; i < n; i++) {
      rest.unsafe_set(i, pivot, 0);
      rest.unsafe_set(pivot, i, 0);
    }
  }

  private static void symmetrise(String name, DMatrixRMaj weight, double noise) {
    for (int i = 0; i < weight.numRows; i++) {
      for (int j = 0; j < i; j++) {
        double lower = weight.unsafe_get(i, j);
        double upper = weight.unsafe_get(j, i);
        if (Math.abs(lower - upper) > noise) {
          throw new InputException(
              name + " is not symmetric: " + entry(j, i, upper) + ", but " + entry(i, j, lower));
        }
        double mean = lower + 0.5 * (upper - lower);
        weight.unsafe_set(i, j, mean);
        weight.unsafe_set(j, i, mean);
      }
    }
  }

  private static String entry(int row, int column, double value) {
    return "row " + (row + 1) + ", column " + (column + 1) + " is " + value;
  }
}
