package dev.kinetic.core.optimum;

import dev.kinetic.core.adjoint.JumpWidths;
import dev.kinetic.core.adjoint.Rollout;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;

/**
 * A cloud's path and its controls, each by step, axis and agent.
 *
 * @param cost with the true l1 price, and no jump smoothed
 * @param distances of the path from each of the problem's jumps
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Plan(double[][][] driven, double[][][] controls, double cost, JumpWidths distances) {
  /** A copy of what a rollout did last. */
  static Plan of(Rollout rollout, Shape shape, int steps, double cost) {
    double[][][] driven = new double[steps][shape.dimension()][];
    double[][][] controls = new double[steps][shape.dimension()][];
    for (int step = 0; step < steps; step++) {
      for (int axis = 0; axis < shape.dimension(); axis++) {
        driven[step][axis] = rollout.rows(step)[shape.drivenOffset() + axis].clone();
        controls[step][axis] = rollout.controls(step)[axis].clone();
      }
    }
    return new Plan(driven, controls, cost, rollout.distancesToJumps());
  }

  /** The root-mean-square length of the controls. */
  double typicalControl() {
    double sum = 0;
    for (double[][] step : controls) {
      for (double[] axis : step) {
        sum += Columns.dot(axis, axis);
      }
    }
    return Math.sqrt(sum / controls.length / controls[0][0].length);
  }
}
