package dev.kinetic.spark.fitting;

import java.util.Arrays;
import java.util.Iterator;
import org.apache.spark.api.java.JavaRDD;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** Linear regression for many labels in one pass, by the normal equations. */
public final class LeastSquares {
  private LeastSquares() {}

  /**
   * Fits with no intercept. Where features repeat each other, it gives the shortest solution.
   *
   * @param rows each holds the features and then the labels
   * @return for each label, the coefficient of each feature
   */
  public static double[][] fit(JavaRDD<double[]> rows, int features, int labels) {
    DMatrixRMaj sums =
        FixedTree.reduce(
            rows,
            own -> products(own, features, features + labels),
            (first, second) -> CommonOps_DDRM.add(first, second, first));
    LinearSolverDense<DMatrixRMaj> solver =
        LinearSolverFactory_DDRM.leastSquaresQrPivot(true, false);
    DMatrixRMaj solution = new DMatrixRMaj(features, labels);
    // It fails only if every feature is zero, and then so is the solution.
    if (solver.setA(CommonOps_DDRM.extract(sums, 0, features, 0, features))) {
      solver.solve(CommonOps_DDRM.extract(sums, 0, features, features, sums.numCols), solution);
    }
    double[][] coefficients = new double[labels][];
    Arrays.setAll(coefficients, k -> CommonOps_DDRM.extractColumn(solution, k, null).getData());
    return coefficients;
  }

  /** The sum over the rows of each feature times each feature and label. */
  private static DMatrixRMaj products(Iterator<double[]> rows, int features, int length) {
    double[][] sums = new double[features][length];
    while (rows.hasNext()) {
      double[] row = rows.next();
      for (int feature = 0; feature < features; feature++) {
        for (int k = 0; k < length; k++) {
          sums[feature][k] += row[feature] * row[k];
        }
      }
    }
    return new DMatrixRMaj(sums);
  }
}
