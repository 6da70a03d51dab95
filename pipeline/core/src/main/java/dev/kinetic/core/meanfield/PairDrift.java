package dev.kinetic.core.meanfield;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import java.util.Arrays;

/**
 * The velocity that a model gives an agent without control, read off one step of its model. A model
 * written in Java could apply its control in any way, so each pair is also checked to have x' = x +
 * Δt·(drift + u) at the cost's control weight, as the mean-field equation assumes.
 */
final class PairDrift implements NodePairs.Quantity {
  private static final double ROUND_OFF = 1e-9;

  private final Model model;
  private final Dynamics dynamics;
  private final double dt;
  private PairBatch moved;
  private final double[] drift = new double[PairBatch.CAPACITY];
  private final double[] effort = new double[PairBatch.CAPACITY];

  PairDrift(Model model, double dt) {
    this.model = model;
    dynamics = model.newDynamics();
    moved = new PairBatch(model.shape());
    this.dt = dt;
  }

  /** Whether a model takes its control as the equation does, as far as one pair can tell. */
  static boolean suitsEquation(Model model, double dt) {
    PairBatch pair = new PairBatch(model.shape());
    pair.size = 1;
    pair.a[0][0] = 0.3;
    pair.b[0][0] = 0.7;
    PairDrift probe = new PairDrift(model, dt);
    try {
      probe.findDrift(pair);
    } catch (InputException undefinedHere) {
      return true;
    }
    return probe.takesPlainControl(pair);
  }

  @Override
  public double[] of(PairBatch pairs) {
    findDrift(pairs);
    if (!takesPlainControl(pairs)) {
      throw new InputException(
          ("the mean-field equation " + needsPlainControl(model))
              + "; set mean-field.controllers = [] to go without it");
    }
    return drift;
  }

  static String needsPlainControl(Model model) {
    return "needs B = dt*I and R = control-weight*I, which the model %s does not have"
        .formatted(model.name());
  }

  private void findDrift(PairBatch pairs) {
    step(pairs, 0, 0);
    for (int i = 0; i < pairs.size; i++) {
      drift[i] = (moved.a[0][i] - pairs.a[0][i]) / moved.dt[i];
      if (!Double.isFinite(drift[i])) {
        throw new InputException(
            "the drift of %s is not finite for x = %s and a partner at %s"
                .formatted(model.name(), pairs.a[0][i], pairs.b[0][i]));
      }
    }
  }

  private boolean takesPlainControl(PairBatch pairs) {
    step(pairs, 1, 2);
    double expectedEffort = model.cost().controlWeight() * (1 + 2 * 2);
    for (int i = 0; i < pairs.size; i++) {
      double expected = pairs.a[0][i] + moved.dt[i] * (drift[i] + 1);
      if (!isClose(moved.a[0][i], expected) || !isClose(effort[i], expectedEffort)) {
        return false;
      }
    }
    return true;
  }

  private void step(PairBatch pairs, double ownControl, double partnerControl) {
    moved = moved.a.length == pairs.a.length ? moved : pairs.newAlike();
    moved.size = pairs.size;
    Arrays.fill(moved.dt, dt);
    System.arraycopy(pairs.time, 0, moved.time, 0, pairs.size);
    for (int column = 0; column < pairs.a.length; column++) {
      System.arraycopy(pairs.a[column], 0, moved.a[column], 0, pairs.size);
      System.arraycopy(pairs.b[column], 0, moved.b[column], 0, pairs.size);
    }
    dynamics.freeze(moved);
    Arrays.fill(moved.controlA[0], ownControl);
    Arrays.fill(moved.controlB[0], partnerControl);
    dynamics.effort(moved, effort);
    dynamics.advance(moved);
  }

  private static boolean isClose(double value, double expected) {
    return Math.abs(value - expected) <= ROUND_OFF * (1 + Math.abs(expected));
  }
}
