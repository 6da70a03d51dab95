package dev.kinetic.core.adjoint;

import dev.kinetic.core.model.DenseLaw;
import dev.kinetic.core.model.DenseModel;
import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairStates;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The drift of a model that is written in Java: all that its step does beyond x' = x + Δt·v and y'
 * = y + Δt·push, where the push is the control times the actuation. Its derivatives come from
 * {@link DenseLaw#pullBack}, or else from central differences.
 */
final class JavaDrift {
  /** The cube root of the rounding error, which balances the two errors of a central difference. */
  private static final double NUDGE = 6e-6;

  /** Far from the origin, a nudge must stay well above the rounding of a coordinate. */
  private static final double FAR_OUT = 1e-4;

  /** How large the positions, their rate, and so on up to the control, are in the batch. */
  private final double[] sizes = new double[3];

  private final Shape shape;
  private final Meetings meetings;
  private final Dynamics dynamics;
  private final @Nullable DenseLaw law;
  private final PairBatch moved;
  private final PairBatch gradient;
  private final double[][] byDrift;
  private final double[] lanes = new double[PairBatch.CAPACITY];
  private final double[] nudges = new double[PairBatch.CAPACITY];

  /** One pair's arguments of {@link DenseLaw#pullBack}. */
  private final double[] state;

  private final double[] control;
  private final double[] byNext;
  private final double[] byState;
  private final double[] byControl;

  JavaDrift(Model model, Meetings meetings) {
    this.meetings = meetings;
    shape = model.shape();
    dynamics = model.newDynamics();
    law = model instanceof DenseModel dense ? dense.newLaw() : null;
    moved = new PairBatch(shape);
    gradient = new PairBatch(shape);
    byDrift = new double[shape.width()][PairBatch.CAPACITY];
    state = new double[2 * shape.width()];
    byNext = new double[state.length];
    byState = new double[state.length];
    control = new double[2 * shape.dimension()];
    byControl = new double[control.length];
  }

  void add(double[][] rows, double[][] push, double time, double dt, double[][] drift) {
    PairBatch pairs = meetings.pairs;
    for (int batch = 0; batch < meetings.batches(); batch++) {
      load(batch, rows, push, time, dt);
      step();
      for (int column = 0; column < shape.width(); column++) {
        double[] free = free(pairs, column);
        for (int lane = 0; lane < pairs.size; lane++) {
          lanes[lane] = (moved.a[column][lane] - pairs.a[column][lane]) / dt - free[lane];
        }
        meetings.addShares(0, lanes, drift[column]);
      }
    }
  }

  /** Adds the gradient of by·drift to {@code byRows} and {@code byPush}. */
  void pullBack(
      double[][] rows,
      double[][] push,
      double time,
      double dt,
      double[][] by,
      double[][] byRows,
      double[][] byPush,
      @Nullable StiffMeetings stiff) {
    for (int batch = 0; batch < meetings.batches(); batch++) {
      load(batch, rows, push, time, dt);
      int n = meetings.pairs.size;
      for (int column = 0; column < shape.width(); column++) {
        meetings.gather(0, by[column], byDrift[column]);
      }
      if (!askLaw(dt)) {
        measure(dt);
        differentiate(meetings.pairs.a, gradient.a, 0, shape.width(), dt);
        differentiate(meetings.pairs.b, gradient.b, 0, shape.width(), dt);
        differentiate(
            meetings.pairs.controlA, gradient.controlA, shape.order(), shape.dimension(), dt);
        differentiate(
            meetings.pairs.controlB, gradient.controlB, shape.order(), shape.dimension(), dt);
      }
      for (int column = 0; column < shape.width(); column++) {
        Accumulate.scaled(gradient.a[column], -1 / dt, byDrift[column], n);
        Accumulate.scaled(free(gradient, column), -1, byDrift[column], n);
      }
      if (stiff != null) {
        stiff.damp(byDrift, shape.drivenOffset(), gradient, dt, n);
      }
      meetings.addShares(gradient, byRows);
      for (int axis = 0; axis < shape.dimension(); axis++) {
        meetings.addShares(0, gradient.controlA[axis], byPush[axis]);
        meetings.addShares(1, gradient.controlB[axis], byPush[axis]);
      }
    }
  }

  /** The column that moves a column of a free agent's state. */
  private double[] free(PairBatch of, int column) {
    return column < shape.drivenOffset()
        ? of.a[shape.dimension() + column]
        : of.controlA[column - shape.drivenOffset()];
  }

  private void load(int batch, double[][] rows, double[][] push, double time, double dt) {
    meetings.load(batch, rows, time, dt);
    for (int axis = 0; axis < push.length; axis++) {
      meetings.gather(0, push[axis], meetings.pairs.controlA[axis]);
      meetings.gather(1, push[axis], meetings.pairs.controlB[axis]);
    }
  }

  private void step() {
    PairBatch pairs = meetings.pairs;
    moved.size = pairs.size;
    System.arraycopy(pairs.dt, 0, moved.dt, 0, pairs.size);
    System.arraycopy(pairs.time, 0, moved.time, 0, pairs.size);
    for (int column = 0; column < pairs.a.length; column++) {
      System.arraycopy(pairs.a[column], 0, moved.a[column], 0, pairs.size);
      System.arraycopy(pairs.b[column], 0, moved.b[column], 0, pairs.size);
    }
    System.arraycopy(pairs.controlA, 0, moved.controlA, 0, shape.dimension());
    System.arraycopy(pairs.controlB, 0, moved.controlB, 0, shape.dimension());
    dynamics.freeze(moved);
    dynamics.advance(moved);
  }

  /** Sets the gradient to that of byDrift·(next state)/dt, if the law knows it. */
  private boolean askLaw(double dt) {
    int d = shape.dimension();
    for (int lane = 0; law != null && lane < meetings.pairs.size; lane++) {
      PairStates.get(meetings.pairs, lane, state);
      PairStates.getControl(meetings.pairs, lane, control);
      for (int column = 0; column < shape.width(); column++) {
        byNext[column / d * 2 * d + column % d] = byDrift[column][lane] / dt;
      }
      if (!law.pullBack(state, control, dt, byNext, byState, byControl)) {
        return false;
      }
      PairStates.put(byState, gradient, lane);
      PairStates.putControl(byControl, gradient, lane);
    }
    return law != null;
  }

  /** Sets the {@link #sizes} from the batch, so that a nudge is in the problem's own units. */
  private void measure(double dt) {
    PairBatch pairs = meetings.pairs;
    int d = shape.dimension();
    Arrays.fill(sizes, 0);
    for (int column = 0; column < shape.width(); column++) {
      for (int lane = 0; lane < pairs.size; lane++) {
        double own = pairs.a[column][lane];
        double apart = Math.max(Math.abs(pairs.b[column][lane] - own), FAR_OUT * Math.abs(own));
        sizes[column / d] = Math.max(sizes[column / d], apart);
      }
    }
    for (int rate = 0; rate <= shape.order(); rate++) {
      double fallback = rate == 0 ? 1 : sizes[rate - 1] / dt;
      sizes[rate] = sizes[rate] > 0 ? sizes[rate] : fallback;
    }
  }

  /**
   * The same by central differences, for some columns of the batch.
   *
   * @param firstSize the place of the first column's size among the {@link #sizes}
   */
  private void differentiate(
      double[][] columns, double[][] out, int firstSize, int count, double dt) {
    int n = meetings.pairs.size;
    for (int column = 0; column < count; column++) {
      double[] given = columns[column];
      columns[column] = lanes;
      Arrays.fill(out[column], 0, n, 0);
      for (int sign = -1; sign <= 1; sign += 2) {
        for (int lane = 0; lane < n; lane++) {
          nudges[lane] = sign * NUDGE * sizes[firstSize + column / shape.dimension()];
          lanes[lane] = given[lane] + nudges[lane];
        }
        step();
        for (int next = 0; next < shape.width(); next++) {
          for (int lane = 0; lane < n; lane++) {
            out[column][lane] +=
                byDrift[next][lane] * moved.a[next][lane] / (2 * dt * nudges[lane]);
          }
        }
      }
      columns[column] = given;
    }
  }
}
