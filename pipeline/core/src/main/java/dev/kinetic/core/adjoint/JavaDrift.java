package dev.kinetic.core.adjoint;

import dev.kinetic.core.model.DenseLaw;
import dev.kinetic.core.model.DenseModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairStates;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.step.JavaStep;
import dev.kinetic.core.step.Meetings;
import dev.kinetic.core.step.Ring;
import dev.kinetic.core.step.Step;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The drift of a model that is written in Java, from its {@link JavaStep}. Its derivatives come
 * from {@link DenseLaw#pullBack}, or else from central differences.
 */
final class JavaDrift implements Drift {
  /** The cube root of the rounding error, which balances the two errors of a central difference. */
  private static final double NUDGE = 6e-6;

  /** Far from the origin, a nudge must stay well above the rounding of a coordinate. */
  private static final double FAR_OUT = 1e-4;

  /** How large the positions, their rate, and so on up to the control, are in the batch. */
  private final double[] sizes = new double[3];

  private final Shape shape;
  private final Ring cloud;
  private final Step step;
  private final JavaStep java;
  private final @Nullable DenseLaw law;
  private final double[] lanes = new double[PairBatch.CAPACITY];
  private final double[] nudges = new double[PairBatch.CAPACITY];

  /** One pair's arguments of {@link DenseLaw#pullBack}. */
  private final double[] state;

  private final double[] control;
  private final double[] byNext;
  private final double[] byState;
  private final double[] byControl;

  JavaDrift(Model model, Ring cloud, Step step) {
    this.cloud = cloud;
    this.step = step;
    shape = model.shape();
    java = new JavaStep(model);
    law = model instanceof DenseModel dense ? dense.newLaw() : null;
    state = new double[2 * shape.width()];
    byNext = new double[state.length];
    byState = new double[state.length];
    control = new double[2 * shape.dimension()];
    byControl = new double[control.length];
  }

  @Override
  public void add(PairBatch pairs, Meetings meetings) {
    java.addDrift(cloud, step.push, step.rates);
  }

  @Override
  public void pullBack(double[][] byDrift, PairBatch pairs, PairBatch gradient, double[][] byPush) {
    int d = shape.dimension();
    cloud.loadControls(step.push);
    if (!askLaw(byDrift, pairs, gradient)) {
      measure(pairs);
      differentiate(byDrift, pairs, pairs.a, gradient.a, 0, shape.width());
      differentiate(byDrift, pairs, pairs.b, gradient.b, 0, shape.width());
      differentiate(byDrift, pairs, pairs.controlA, gradient.controlA, shape.order(), d);
      differentiate(byDrift, pairs, pairs.controlB, gradient.controlB, shape.order(), d);
    }
    for (int column = 0; column < shape.width(); column++) {
      Accumulate.scaled(gradient.a[column], -1 / pairs.dt[0], byDrift[column], pairs.size);
      double[] free = JavaStep.free(shape, column, gradient.a, gradient.controlA);
      Accumulate.scaled(free, -1, byDrift[column], pairs.size);
    }
    for (int axis = 0; axis < d; axis++) {
      cloud.addShares(0, gradient.controlA[axis], byPush[axis]);
      cloud.addShares(1, gradient.controlB[axis], byPush[axis]);
    }
  }

  /** Sets the gradient to that of byDrift·(next state)/dt, if the law knows it. */
  private boolean askLaw(double[][] byDrift, PairBatch pairs, PairBatch gradient) {
    double dt = pairs.dt[0];
    int d = shape.dimension();
    for (int lane = 0; law != null && lane < pairs.size; lane++) {
      PairStates.get(pairs, lane, state);
      PairStates.getControl(pairs, lane, control);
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
  private void measure(PairBatch pairs) {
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
      double fallback = rate == 0 ? 1 : sizes[rate - 1] / pairs.dt[0];
      sizes[rate] = sizes[rate] > 0 ? sizes[rate] : fallback;
    }
  }

  /**
   * The same by central differences, for some columns of the batch.
   *
   * @param firstSize the place of the first column's size among the {@link #sizes}
   */
  private void differentiate(
      double[][] byDrift,
      PairBatch pairs,
      double[][] columns,
      double[][] out,
      int firstSize,
      int count) {
    int n = pairs.size;
    for (int column = 0; column < count; column++) {
      double[] given = columns[column];
      columns[column] = lanes;
      Arrays.fill(out[column], 0, n, 0);
      for (int sign = -1; sign <= 1; sign += 2) {
        for (int lane = 0; lane < n; lane++) {
          nudges[lane] = sign * NUDGE * sizes[firstSize + column / shape.dimension()];
          lanes[lane] = given[lane] + nudges[lane];
        }
        java.advance(pairs, pairs.controlA, pairs.controlB);
        for (int next = 0; next < shape.width(); next++) {
          for (int lane = 0; lane < n; lane++) {
            out[column][lane] +=
                byDrift[next][lane] * java.moved.a[next][lane] / (2 * pairs.dt[0] * nudges[lane]);
          }
        }
      }
      columns[column] = given;
    }
  }
}
