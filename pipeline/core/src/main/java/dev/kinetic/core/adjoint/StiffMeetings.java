package dev.kinetic.core.adjoint;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;

/**
 * Damps the gradient through meetings that the time step does not resolve. Each would multiply the
 * costate, and a few in a row would drown all else. They act on an agent much as noise does.
 */
final class StiffMeetings {
  /** Euler's step is unstable where dt times the drift's slope is beyond this. */
  private static final double STABLE = 2;

  private final Shape shape;
  private final double[] given = new double[PairBatch.CAPACITY];
  private final double[] byDriven = new double[PairBatch.CAPACITY];
  private final double[] byPosition = new double[PairBatch.CAPACITY];

  StiffMeetings(Shape shape) {
    this.shape = shape;
  }

  /**
   * Cuts the slope of each such lane to 1/dt, which is that of a wall that stops an agent.
   *
   * @param byDrift by the drift of the driven state, from the column {@code first} on
   * @param gradient what that came to by the two agents' states
   */
  void damp(double[][] byDrift, int first, PairBatch gradient, double dt, int n) {
    Columns.squaredNorm(given, byDrift, first, first + shape.dimension(), n);
    Columns.squaredNorm(byDriven, gradient.a, shape.drivenOffset(), shape.width(), n);
    if (shape.order() == 2) {
      Columns.squaredNorm(byPosition, gradient.a, 0, shape.dimension(), n);
    }
    for (int lane = 0; lane < n; lane++) {
      double change = dt * dt * (byDriven[lane] + dt * dt * byPosition[lane]);
      if (change > STABLE * STABLE * given[lane]) {
        double factor = Math.sqrt(given[lane] / change);
        for (int column = 0; column < shape.width(); column++) {
          gradient.a[column][lane] *= factor;
          gradient.b[column][lane] *= factor;
        }
      }
    }
  }
}
