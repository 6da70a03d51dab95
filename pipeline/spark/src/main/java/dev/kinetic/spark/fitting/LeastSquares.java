package dev.kinetic.spark.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.mllib.linalg.Matrix;
import org.apache.spark.mllib.linalg.distributed.RowMatrix;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * MLlib's linear regression for many labels in one pass.
 *
 * <p>MLlib fits one label at a time. So the samples are first reduced to as many rows as they have
 * columns, which have the same Gram matrix and therefore the same least-squares solutions.
 */
public final class LeastSquares {
  /** Each fit costs a Spark query, and its arithmetic grows as the cube of this. */
  private static final int FEATURES_PER_FIT = 512;

  private static final StructType SCHEMA =
      new StructType()
          .add("features", SQLDataTypes.VectorType())
          .add("label", DataTypes.DoubleType);

  private LeastSquares() {}

  /**
   * Fits with no intercept.
   *
   * @param rows each holds the features and then the labels
   * @return for each label, the coefficient of each feature
   */
  public static double[][] fit(
      SparkSession spark, JavaRDD<double[]> rows, int features, int labels) {
    // One partition fixes the order of the sums.
    JavaRDD<org.apache.spark.mllib.linalg.Vector> vectors =
        rows.coalesce(1).map(org.apache.spark.mllib.linalg.Vectors::dense);
    List<double[]> reduced =
        squareRoot(new RowMatrix(vectors.rdd(), 0, features + labels).computeGramianMatrix());
    double[][] coefficients = new double[labels][];
    int group = Math.max(1, FEATURES_PER_FIT / features);
    for (int first = 0; first < labels; first += group) {
      int count = Math.min(group, labels - first);
      double[] all = regress(spark, reduced, features, first, count);
      for (int k = 0; k < count; k++) {
        coefficients[first + k] = Arrays.copyOfRange(all, k * features, (k + 1) * features);
      }
    }
    return coefficients;
  }

  /** Fits several labels as one problem, in which each has its own rows and its own features. */
  private static double[] regress(
      SparkSession spark, List<double[]> reduced, int features, int firstLabel, int labels) {
    List<Row> rows = new ArrayList<>();
    for (int k = 0; k < labels; k++) {
      for (double[] row : reduced) {
        // MLlib drops a column of zero variance. With each row's negative, only zeros have that.
        for (int sign : new int[] {1, -1}) {
          double[] values = new double[labels * features];
          for (int feature = 0; feature < features; feature++) {
            values[k * features + feature] = sign * row[feature];
          }
          rows.add(RowFactory.create(Vectors.dense(values), sign * row[features + firstLabel + k]));
        }
      }
    }
    return new LinearRegression()
        .setFitIntercept(false)
        .setSolver("normal")
        .fit(spark.createDataFrame(rows, SCHEMA).coalesce(1))
        .coefficients()
        .toArray();
  }

  /** Rows whose Gram matrix is the given one, which may be singular. */
  private static List<double[]> squareRoot(Matrix gram) {
    int size = gram.numRows();
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(DMatrixRMaj.wrap(size, size, gram.toArray()))) {
      throw new IllegalStateException("the samples' Gram matrix has no eigenvectors");
    }
    List<double[]> rows = new ArrayList<>();
    for (int k = 0; k < size; k++) {
      double length = Math.sqrt(Math.max(0, eigen.getEigenvalue(k).real));
      double[] direction = Objects.requireNonNull(eigen.getEigenVector(k)).getData();
      rows.add(Arrays.stream(direction).map(value -> length * value).toArray());
    }
    return rows;
  }
}
