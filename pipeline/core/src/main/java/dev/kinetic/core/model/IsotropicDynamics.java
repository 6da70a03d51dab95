package dev.kinetic.core.model;

import dev.kinetic.core.numeric.Columns;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The step of an {@link Interaction}, one axis at a time. */
final class IsotropicDynamics implements Dynamics {
  private final Shape shape;
  private final IntToDoubleFunction controlWeights;
  private final IsotropicDrift law;
  private final Interaction.Evaluator evaluator;
  private final double[] driftA = new double[PairBatch.CAPACITY];
  private final double[] driftB = new double[PairBatch.CAPACITY];

  /** Takes the control weight of each axis. */
  IsotropicDynamics(Shape shape, Interaction interaction, IntToDoubleFunction controlWeights) {
    this.shape = shape;
    this.controlWeights = controlWeights;
    law = new IsotropicDrift(shape, interaction.terms());
    evaluator = interaction.newEvaluator();
  }

  @Override
  public void freeze(PairBatch pairs) {
    evaluator.evaluate(pairs);
  }

  @Override
  public void advance(PairBatch pairs) {
    int n = pairs.size;
    for (int axis = 0; axis < shape.dimension(); axis++) {
      int driven = shape.drivenOffset() + axis;
      findDrifts(pairs, axis);
      if (shape.order() == 2) {
        Columns.addProduct(pairs.a[axis], pairs.dt, pairs.a[driven], n);
        Columns.addProduct(pairs.b[axis], pairs.dt, pairs.b[driven], n);
      }
      Columns.addScaledSum(pairs.a[driven], pairs.dt, driftA, pairs.controlA[axis], n);
      Columns.addScaledSum(pairs.b[driven], pairs.dt, driftB, pairs.controlB[axis], n);
    }
  }

  @Override
  public void effort(PairBatch pairs, double[] effort) {
    int n = pairs.size;
    Arrays.fill(effort, 0, n, 0);
    for (int axis = 0; axis < shape.dimension(); axis++) {
      addEffort(
          effort,
          controlWeights.applyAsDouble(axis),
          pairs.controlA[axis],
          pairs.controlB[axis],
          n);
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
    Arrays.fill(driftA, 0, pairs.size, 0);
    Arrays.fill(driftB, 0, pairs.size, 0);
    law.add(driftA, pairs.coefficientsA.columns, pairs.a, pairs.b, axis, pairs.size);
    law.add(driftB, pairs.coefficientsB.columns, pairs.b, pairs.a, axis, pairs.size);
  }

  private static void invertStep(double[] next, double[] y, double[] dt, double[] drift, int n) {
    for (int i = 0; i < n; i++) {
      next[i] = (next[i] - y[i]) / dt[i] - drift[i];
    }
  }

  private static void addEffort(double[] effort, double weight, double[] ua, double[] ub, int n) {
    for (int i = 0; i < n; i++) {
      effort[i] += weight * (ua[i] * ua[i] + ub[i] * ub[i]);
    }
  }
}
