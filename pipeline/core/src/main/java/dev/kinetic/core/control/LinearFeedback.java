package dev.kinetic.core.control;

import dev.kinetic.core.control.GainLaw.Gains;
import dev.kinetic.core.model.Interaction.Terms;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.problem.TargetColumns;

/**
 * Applies small gains to every axis. Consensus works on the differences y* − y, which keep their
 * digits when the agents are far closer to each other than to the origin.
 */
record LinearFeedback(Problem problem, IsotropicModel model, GainLaw law) implements Controller {
  @Override
  public Kernel newKernel() {
    return new Feedback(new TargetColumns(problem), model, law.newKernel());
  }

  static final class Feedback implements Kernel {
    private final GainLaw.Kernel law;
    private final Gains gainsA = new Gains();
    private final Gains gainsB = new Gains();
    private final TargetColumns targets;
    private final int drivenOffset;
    private final boolean seesPosition;
    private final boolean hasSelf;
    private final boolean opposite;

    Feedback(TargetColumns targets, IsotropicModel model, GainLaw.Kernel law) {
      Terms terms = model.interaction().terms();
      this.law = law;
      this.targets = targets;
      drivenOffset = model.shape().drivenOffset();
      seesPosition = terms.attraction() && model.shape().order() == 2;
      hasSelf = terms.self();
      opposite = model.cost().isConsensus() && terms.symmetric() && !hasSelf;
    }

    @Override
    public void control(PairBatch pairs) {
      law.gains(pairs, gainsA, gainsB);
      int n = pairs.size;
      if (opposite) {
        controlOppositely(pairs);
      } else {
        double[][] target = targets.of(pairs);
        controlOne(pairs.controlA, target, gainsA, pairs.coefficientsA.self, pairs.a, pairs.b, n);
        controlOne(pairs.controlB, target, gainsB, pairs.coefficientsB.self, pairs.b, pairs.a, n);
      }
    }

    @Override
    public long pairsOutOfRange() {
      return law.pairsOutOfRange();
    }

    /** Whether each control is one gain times y* − y, and the partner's is its opposite. */
    boolean onlyPulls() {
      return opposite && !seesPosition;
    }

    /** That gain, for a frozen batch. The next call overwrites it. */
    double[] pullGain(PairBatch pairs) {
      if (law instanceof ScalarGains exact) {
        return exact.halfDifferenceGain(pairs);
      }
      law.gains(pairs, gainsA, gainsB);
      return gainsA.own;
    }

    private void controlOppositely(PairBatch pairs) {
      int n = pairs.size;
      for (int axis = 0; axis < pairs.controlA.length; axis++) {
        double[] ua = pairs.controlA[axis];
        int driven = drivenOffset + axis;
        pull(ua, gainsA.own, pairs.a[driven], pairs.b[driven], n);
        if (seesPosition) {
          Columns.addScaledDifference(ua, gainsA.position, pairs.b[axis], pairs.a[axis], n);
        }
        negate(pairs.controlB[axis], ua, n);
      }
    }

    private void controlOne(
        double[][] controls,
        double[][] target,
        Gains gains,
        double[] self,
        double[][] own,
        double[][] other,
        int n) {
      for (int axis = 0; axis < controls.length; axis++) {
        double[] u = controls[axis];
        int driven = drivenOffset + axis;
        if (target.length == 0) {
          pull(u, gains.own, own[driven], other[driven], n);
          if (hasSelf) {
            brake(u, gains.own, gains.other, other[driven], n);
          }
        } else {
          steer(u, gains.own, own[driven], gains.other, other[driven], target[axis], n);
          if (hasSelf) {
            cancelDrift(u, self, target[axis], n);
          }
        }
        if (seesPosition) {
          Columns.addScaledDifference(u, gains.position, other[axis], own[axis], n);
        }
      }
    }

    private static void pull(double[] u, double[] gain, double[] y, double[] partner, int n) {
      for (int i = 0; i < n; i++) {
        u[i] = gain[i] * (partner[i] - y[i]);
      }
    }

    private static void negate(double[] out, double[] u, int n) {
      for (int i = 0; i < n; i++) {
        out[i] = 0 - u[i];
      }
    }

    private static void brake(double[] u, double[] own, double[] other, double[] partner, int n) {
      for (int i = 0; i < n; i++) {
        u[i] -= (own[i] + other[i]) * partner[i];
      }
    }

    private static void steer(
        double[] u,
        double[] own,
        double[] y,
        double[] other,
        double[] partner,
        double[] to,
        int n) {
      for (int i = 0; i < n; i++) {
        u[i] = own[i] * (to[i] - y[i]) + other[i] * (to[i] - partner[i]);
      }
    }

    private static void cancelDrift(double[] u, double[] self, double[] target, int n) {
      for (int i = 0; i < n; i++) {
        u[i] -= self[i] * target[i];
      }
    }
  }
}
