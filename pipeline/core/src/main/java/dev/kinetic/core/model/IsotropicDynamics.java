package dev.kinetic.core.model;

import dev.kinetic.core.model.PairBatch.Coefficients;
import dev.kinetic.core.numeric.Columns;
import java.util.Arrays;

/** The step of an {@link IsotropicModel}, one axis at a time. */
final class IsotropicDynamics implements Dynamics {
  private final Shape shape;
  private final double controlWeight;
  private final Interaction.Terms terms;
  private final Interaction.Evaluator evaluator;
  private final double[] driftA = new double[PairBatch.CAPACITY];
  private final double[] driftB = new double[PairBatch.CAPACITY];

  IsotropicDynamics(IsotropicModel model) {
    shape = model.shape();
    controlWeight = model.cost().controlWeight();
    terms = model.interaction().terms();
    evaluator = model.interaction().newEvaluator();
  }

  @Override
  public void freeze(PairBatch pairs) {
    evaluator.evaluate(pairs);
  }

  @Override
  public void advance(PairBatch pairs) {
    int n = pairs.size;
    boolean onlyAligns = !terms.self() && !terms.attraction();
    for (int axis = 0; axis < shape.dimension(); axis++) {
      int driven = shape.drivenOffset() + axis;
      if (!onlyAligns) {
        findDrifts(pairs, axis);
      }
      if (shape.order() == 2) {
        Columns.addProduct(pairs.a[axis], pairs.dt, pairs.a[driven], n);
        Columns.addProduct(pairs.b[axis], pairs.dt, pairs.b[driven], n);
      }
      if (onlyAligns) {
        double[] old = driftA;
        System.arraycopy(pairs.a[driven], 0, old, 0, n);
        alignAndStep(
            pairs.a[driven],
            pairs.b[driven],
            pairs.coefficientsA.alignment,
            pairs.dt,
            pairs.controlA[axis],
            n);
        alignAndStep(
            pairs.b[driven], old, pairs.coefficientsB.alignment, pairs.dt, pairs.controlB[axis], n);
      } else {
        step(pairs.a[driven], pairs.dt, driftA, pairs.controlA[axis], n);
        step(pairs.b[driven], pairs.dt, driftB, pairs.controlB[axis], n);
      }
    }
  }

  @Override
  public void effort(PairBatch pairs, double[] effort) {
    int n = pairs.size;
    Arrays.fill(effort, 0, n, 0);
    for (int axis = 0; axis < shape.dimension(); axis++) {
      addEffort(effort, controlWeight, pairs.controlA[axis], pairs.controlB[axis], n);
    }
  }

  @Override
  public void implyControls(PairBatch pairs) {
    for (int axis = 0; axis < shape.dimension(); axis++) {
      int driven = shape.drivenOffset() + axis;
      findDrifts(pairs, axis);
      invertStep(pairs.controlA[axis], pairs.a[driven], pairs.dt, driftA, pairs.size);
      invertStep(pairs.controlB[axis], pairs.b[driven], pairs.dt, driftB, pairs.size);
    }
  }

  private void findDrifts(PairBatch pairs, int axis) {
    findDrift(driftA, pairs.coefficientsA, pairs.a, pairs.b, axis, pairs.size);
    findDrift(driftB, pairs.coefficientsB, pairs.b, pairs.a, axis, pairs.size);
  }

  private void findDrift(
      double[] drift, Coefficients of, double[][] own, double[][] other, int axis, int n) {
    int driven = shape.drivenOffset() + axis;
    align(drift, of.alignment, own[driven], other[driven], n);
    if (terms.self()) {
      Columns.addProduct(drift, of.self, own[driven], n);
    }
    if (terms.attraction()) {
      Columns.addScaledDifference(drift, of.attraction, other[axis], own[axis], n);
    }
  }

  private static void align(double[] drift, double[] factor, double[] own, double[] other, int n) {
    for (int i = 0; i < n; i++) {
      drift[i] = factor[i] * (other[i] - own[i]);
    }
  }

  private static void alignAndStep(
      double[] y, double[] other, double[] alignment, double[] dt, double[] u, int n) {
    for (int i = 0; i < n; i++) {
      y[i] += dt[i] * (alignment[i] * (other[i] - y[i]) + u[i]);
    }
  }

  static void step(double[] y, double[] dt, double[] drift, double[] u, int n) {
    for (int i = 0; i < n; i++) {
      y[i] += dt[i] * (drift[i] + u[i]);
    }
  }

  static void invertStep(double[] next, double[] y, double[] dt, double[] drift, int n) {
    for (int i = 0; i < n; i++) {
      next[i] = (next[i] - y[i]) / dt[i] - drift[i];
    }
  }

  static void addEffort(double[] effort, double weight, double[] ua, double[] ub, int n) {
    for (int i = 0; i < n; i++) {
      effort[i] += weight * (ua[i] * ua[i] + ub[i] * ub[i]);
    }
  }
}
