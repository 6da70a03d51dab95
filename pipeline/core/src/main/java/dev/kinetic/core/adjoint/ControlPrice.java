package dev.kinetic.core.adjoint;

import static dev.kinetic.core.model.PairMatrices.dot;

import dev.kinetic.core.model.DenseModel;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Objective;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;

/** What a cloud pays for its controls, and the gradient of that. */
final class ControlPrice {
  private final Objective objective;

  /** A Java model's R, as its block for one agent and its block between the two. Else empty. */
  private final double[][] own;

  private final double[][] between;
  private final double[] lengths;
  private final double[] scratch;
  private final double[] totals;
  private double smoothing;

  ControlPrice(Problem problem, int agents) {
    objective = problem.objective();
    double[][] r =
        problem.model() instanceof DenseModel dense ? dense.newMatrices().r : new double[0][];
    int d = r.length / 2;
    own = new double[d][d];
    between = new double[d][d];
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        own[i][j] = (r[i][j] + r[j][i] + r[d + i][d + j] + r[d + j][d + i]) / 4;
        between[i][j] = (r[i][d + j] + r[j][d + i] + r[d + i][j] + r[d + j][i]) / 4;
      }
    }
    lengths = new double[agents];
    scratch = new double[agents];
    totals = new double[d];
  }

  void smooth(double radius) {
    smoothing = radius;
  }

  /** Returns Σ weight·price, and adds its gradient to {@code byControl}. */
  double charge(double[][] u, double[] weights, double[][] byControl) {
    int n = weights.length;
    double sum = 0;
    double allWeights = Columns.sum(weights, n);
    for (int axis = 0; axis < totals.length; axis++) {
      totals[axis] = dot(weights, u[axis]);
    }
    for (int axis = 0; axis < u.length; axis++) {
      // One row of R times the control, with the partner's control at its mean.
      Arrays.fill(
          scratch, own.length > 0 && allWeights > 0 ? dot(between[axis], totals) / allWeights : 0);
      if (own.length == 0) {
        Accumulate.scaled(scratch, objective.controlWeight(), u[axis], n);
      }
      for (int other = 0; other < own.length; other++) {
        Accumulate.scaled(scratch, own[axis][other], u[other], n);
      }
      Accumulate.product(byControl[axis], 2, weights, scratch, n);
      for (int i = 0; i < n; i++) {
        scratch[i] *= u[axis][i];
      }
      sum += dot(weights, scratch);
    }
    return objective.l1() > 0 ? sum + chargeL1(u, weights, byControl) : sum;
  }

  private double chargeL1(double[][] u, double[] weights, double[][] byControl) {
    int n = weights.length;
    double sum = 0;
    Columns.squaredNorm(lengths, u, 0, u.length, n);
    for (int i = 0; i < n; i++) {
      double length = Math.sqrt(lengths[i] + smoothing * smoothing);
      sum += weights[i] * (length - smoothing);
      scratch[i] = length > 0 ? weights[i] / length : 0;
    }
    for (int axis = 0; axis < u.length; axis++) {
      Accumulate.product(byControl[axis], objective.l1(), scratch, u[axis], n);
    }
    return objective.l1() * sum;
  }
}
