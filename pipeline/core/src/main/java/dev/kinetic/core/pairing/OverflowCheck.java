package dev.kinetic.core.pairing;

import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Domain;

/**
 * Finds states that are not finite or too large. It looks at single agents only once a bound on a
 * whole tile fails. For use by one thread.
 */
final class OverflowCheck {
  /** Squares of states under this still add up to a finite sum. */
  private static final double OVERFLOW = 1e140;

  private final Shape shape;
  private final TimeGrid time;
  private final double[] squares = new double[Tile.LANES];

  private final boolean positionsCoast;

  /**
   * A bound on the positions of the island so far, after the steps that they are about to take. If
   * threads share the island, a position that alone overflows may go unseen until the next leg.
   */
  private double reach;

  private int firstStep;

  OverflowCheck(SimulationPlan plan) {
    shape = plan.model().shape();
    time = plan.time();
    positionsCoast = positionsCoast(plan);
  }

  /** Whether nothing but x' = x + dt·v moves a position. */
  static boolean positionsCoast(SimulationPlan plan) {
    return plan.model() instanceof IsotropicModel
        && plan.problem().domain().equals(Domain.UNBOUNDED);
  }

  void beginIsland(Leg leg) {
    firstStep = leg.from();
    reach = 0;
  }

  /** Checks a tile that was just added to the moments. */
  void check(Tile tile, int n, int step, LaneMoments moments, Tally tally) {
    double driven = moments.centreLength() + moments.radius();
    if (shape.order() == 2 && (step == firstStep || !positionsCoast)) {
      Columns.squaredNorm(squares, tile.columns, 0, shape.dimension(), n);
      reach = Math.max(reach, Math.sqrt(Columns.sum(squares, n)));
    }
    if (!(driven + reach < OVERFLOW / 2)) {
      noteOverflows(tile, n, step, tally);
    }
    reach += time.dt(step) * driven;
  }

  /**
   * The leg goes on, since another island may have failed at an earlier step. Zeros take the place
   * of the lost numbers, so that no model or controller trips over them first.
   */
  private void noteOverflows(Tile tile, int n, int step, Tally tally) {
    for (int column = 0; column < shape.width(); column++) {
      double[] values = tile.columns[column];
      for (int lane = 0; lane < n; lane++) {
        if (!(Math.abs(values[lane]) < OVERFLOW)) {
          tally.noteOverflow(step, tile.agents[lane]);
          values[lane] = 0;
        }
      }
    }
  }
}
