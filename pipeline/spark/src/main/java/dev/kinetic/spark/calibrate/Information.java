package dev.kinetic.spark.calibrate;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Fisher's information, split into the directions that the data see and those that they do not.
 * Each parameter is scaled to an information of 1 first, so that its unit does not matter.
 */
final class Information {
  /** A change of the model below this share of the rates, squared, is rounding. */
  private static final double ROUNDING = 1e-26;

  /** The error of the differences alone gives a direction less information than this. */
  private static final double UNSEEN = 1e-9;

  private final double[] scales;
  private final double[] eigenvalues;
  private final RealMatrix directions;
  private final RealVector gradient;

  /** Of the parameters that are free. The others get none. */
  Information(Sums sums, double[] widths, IntPredicate isFree) {
    int p = widths.length;
    scales = new double[p];
    for (int k = 0; k < p; k++) {
      double own = sums.information[k][k];
      boolean acts = isFree.test(k) && own * widths[k] * widths[k] > ROUNDING * sums.signal;
      scales[k] = acts ? Math.sqrt(own) : 0;
    }
    RealMatrix scaled = MatrixUtils.createRealIdentityMatrix(p);
    gradient = new ArrayRealVector(sums.gradient());
    for (int k = 0; k < p; k++) {
      gradient.setEntry(k, gradient.getEntry(k) * perScale(k));
      for (int j = 0; j < k; j++) {
        scaled.setEntry(k, j, sums.information[k][j] * perScale(k) * perScale(j));
        scaled.setEntry(j, k, scaled.getEntry(k, j));
      }
    }
    SingularValueDecomposition split = new SingularValueDecomposition(scaled);
    eigenvalues = split.getSingularValues();
    directions = split.getV();
  }

  /** Whether the model changes with a parameter at all, at the recorded states. */
  boolean acts(int parameter) {
    return scales[parameter] > 0;
  }

  /** A parameter and those with which it can change to no effect, or none if there are none. */
  List<Integer> confoundedWith(int parameter) {
    RealMatrix unseen = sum(0, 1);
    return IntStream.range(0, scales.length)
        .filter(other -> Math.abs(unseen.getEntry(parameter, other)) > 1e-4)
        .boxed()
        .toList();
  }

  /** The inverse, in the directions that are seen. */
  RealMatrix inverse() {
    RealMatrix perScales =
        MatrixUtils.createRealDiagonalMatrix(
            IntStream.range(0, scales.length).mapToDouble(this::perScale).toArray());
    return perScales.multiply(sum(1, 0)).multiply(perScales);
  }

  /**
   * With {@link #residuals}, the small least-squares problem that has this information and this
   * gradient: JᵀJ is the one, and Jᵀr the other. Unseen directions stay where they are.
   */
  RealMatrix jacobian() {
    double[] roots =
        IntStream.range(0, scales.length)
            .mapToDouble(k -> Math.sqrt(Math.max(eigenvalues[k], UNSEEN)))
            .toArray();
    return MatrixUtils.createRealDiagonalMatrix(roots)
        .multiply(directions.transpose())
        .multiply(MatrixUtils.createRealDiagonalMatrix(scales));
  }

  RealVector residuals() {
    RealVector residuals = directions.preMultiply(gradient);
    for (int k = 0; k < scales.length; k++) {
      residuals.setEntry(
          k, eigenvalues[k] > UNSEEN ? residuals.getEntry(k) / Math.sqrt(eigenvalues[k]) : 0);
    }
    return residuals;
  }

  /** What a Newton step expects to take off −2 log-likelihood. */
  double decrement() {
    return residuals().dotProduct(residuals());
  }

  /** Σ weight·vvᵀ over the directions v: {@code seen} / eigenvalue, or else {@code unseen}. */
  private RealMatrix sum(double seen, double unseen) {
    double[] weights =
        IntStream.range(0, scales.length)
            .mapToDouble(k -> eigenvalues[k] > UNSEEN ? seen / eigenvalues[k] : unseen)
            .toArray();
    return directions
        .multiply(MatrixUtils.createRealDiagonalMatrix(weights))
        .multiply(directions.transpose());
  }

  private double perScale(int k) {
    return acts(k) ? 1 / scales[k] : 0;
  }
}
