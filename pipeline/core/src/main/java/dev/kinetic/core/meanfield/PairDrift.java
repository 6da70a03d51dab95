package dev.kinetic.core.meanfield;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.step.JavaStep;
import java.util.Arrays;

/**
 * The velocity that a model gives an agent without control, read off one step of its model. A model
 * written in Java could apply its control in any way, so each pair is also checked to have x' = x +
 * Δt·(drift + u) at the cost's control weight, as the mean-field equation assumes.
 */
final class PairDrift implements NodePairs.Quantity {
  private static final double ROUND_OFF = 1e-9;

  private final Model model;
  private final JavaStep java;
  private final double dt;
  private final double[] drift = new double[PairBatch.CAPACITY];
  private final double[] effort = new double[PairBatch.CAPACITY];

  PairDrift(Model model, double dt) {
    this.model = model;
    java = new JavaStep(model);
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
      drift[i] = (java.moved.a[0][i] - pairs.a[0][i]) / dt;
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
      double expected = pairs.a[0][i] + dt * (drift[i] + 1);
      if (!isClose(java.moved.a[0][i], expected) || !isClose(effort[i], expectedEffort)) {
        return false;
      }
    }
    return true;
  }

  private void step(PairBatch pairs, double ownControl, double partnerControl) {
    Arrays.fill(pairs.dt, dt);
    Arrays.fill(pairs.controlA[0], ownControl);
    Arrays.fill(pairs.controlB[0], partnerControl);
    java.advance(pairs, pairs.controlA, pairs.controlB);
    java.effort(effort);
  }

  private static boolean isClose(double value, double expected) {
    return Math.abs(value - expected) <= ROUND_OFF * (1 + Math.abs(expected));
  }
}
