package dev.kinetic.spark.input;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.problem.Domain;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Turns an agent's rows in successive frames into its state and its rate. These are forward
 * differences, so they undo Kinetic's own step exactly.
 */
record Differences(Shape shape, Domain domain, boolean lacksVelocities, double timePerFrame)
    implements Serializable {
  /** How many frames after its own a rate needs. */
  int reach() {
    return lacksVelocities ? 2 : 1;
  }

  /**
   * The first of an agent's successive frames.
   *
   * @param rows in each frame the row and then the frame's number, all NaN where the agent is lost
   */
  Sighting of(String id, double[][] rows) {
    int d = shape.dimension();
    int frame = shape.rowWidth();
    double dt = (rows[1][frame] - rows[0][frame]) * timePerFrame;
    double[] row = Arrays.copyOf(rows[0], frame);
    double[] rate = new double[d];
    for (int axis = 0; axis < d; axis++) {
      if (shape.order() == 1) {
        rate[axis] = velocity(rows[0], rows[1], axis);
      } else if (lacksVelocities) {
        row[d + axis] = velocity(rows[0], rows[1], axis);
        rate[axis] = (velocity(rows[1], rows[2], axis) - row[d + axis]) / dt;
      } else {
        rate[axis] = (rows[1][d + axis] - row[d + axis]) / dt;
      }
      if (domain.isPeriodic(axis)) {
        row[axis] = domain.axes().get(axis).confine(row[axis]);
      }
    }
    return new Sighting(id, rows[0][frame], row, dt, rate);
  }

  private double velocity(double[] from, double[] to, int axis) {

    int frame = shape.rowWidth();
    return domain.way(axis, from[axis], to[axis]) / ((to[frame] - from[frame]) * timePerFrame);
  }
}
