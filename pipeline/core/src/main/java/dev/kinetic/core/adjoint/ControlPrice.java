package dev.kinetic.core.adjoint;

import static dev.kinetic.core.numeric.Columns.dot;

import dev.kinetic.core.model.DenseModel;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.Price;
import java.util.Arrays;

/** What a cloud pays for its controls, and the gradient of that. */
final class ControlPrice {
  private final Price price;

  /** A Java model's R, as its block for one agent and its block between the two. Else empty. */
  private final double[][] own;

  private final double[][] between;
  private final double[] prices;
  private final double[] scratch;
  private final double[] totals;

  ControlPrice(Problem problem, int agents) {
    price = new Price(problem, agents);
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
    prices = new double[agents];
    scratch = new double[agents];
    totals = new double[d];
  }

  void smooth(double radius) {
    price.radius = radius;
  }

  /** Returns Σ weight·price, and adds its gradient to {@code byControl}. */
  double charge(double[][] u, double[] weights, double[][] byControl) {
    int n = weights.length;
    Arrays.fill(prices, 0);
    price.add(prices, u, n);
    Arrays.fill(scratch, 2 * price.weight);
    for (int i = 0; price.l1 > 0 && i < n; i++) {
      scratch[i] += price.lengths[i] > 0 ? price.l1 / price.lengths[i] : 0;
    }
    Columns.multiply(scratch, scratch, weights, n);
    for (int axis = 0; axis < u.length; axis++) {
      Columns.addProduct(byControl[axis], scratch, u[axis], n);
    }
    if (own.length > 0) {
      chargeMatrix(u, weights, byControl);
    }
    return dot(weights, prices);
  }

  private void chargeMatrix(double[][] u, double[] weights, double[][] byControl) {
    int n = weights.length;
    double allWeights = Columns.sum(weights, n);
    Arrays.setAll(totals, axis -> dot(weights, u[axis]));
    for (int axis = 0; axis < u.length; axis++) {
      // One row of R times the control, with the partner's control at its mean.
      Arrays.fill(scratch, allWeights > 0 ? dot(between[axis], totals) / allWeights : 0);
      for (int other = 0; other < own.length; other++) {
        Accumulate.scaled(scratch, own[axis][other], u[other], n);
      }
      Accumulate.product(byControl[axis], 2, weights, scratch, n);
      Columns.addProduct(prices, scratch, u[axis], n);
    }
  }
}
