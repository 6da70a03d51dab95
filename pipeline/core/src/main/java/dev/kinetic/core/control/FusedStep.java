package dev.kinetic.core.control;

import dev.kinetic.core.control.LinearFeedback.Feedback;
import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.Interaction.Terms;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * {@link PairStepper}'s control and move in half the time, with no column of controls or drifts. It
 * serves any model, built in or of formulas, whose two agents only align with each other alike,
 * under linear feedback for consensus. In other models the gains take most of the time. Internal to
 * Kinetic.
 */
public final class FusedStep {
  private final Dynamics dynamics;
  private final Feedback feedback;
  private final double controlWeight;

  private FusedStep(Model model, Feedback feedback) {
    dynamics = model.newDynamics();
    controlWeight = model.cost().controlWeight();
    this.feedback = feedback;
  }

  /** The step, or null where it does not serve. */
  public static @Nullable FusedStep of(Problem problem, Controller.Kernel kernel) {
    return problem.model() instanceof IsotropicModel model
            && onlyAlignAlike(model.interaction().terms())
            && kernel instanceof Feedback feedback
            && feedback.onlyPulls()
            && !problem.domain().has(Domain.Boundary.PERIODIC)
            && problem.force().size() + problem.actuation().size() == 0
            && problem.objective().l1() == 0
            && Double.isInfinite(problem.objective().limit())
        ? new FusedStep(model, feedback)
        : null;
  }

  private static boolean onlyAlignAlike(Terms terms) {
    return terms.symmetric() && !terms.self() && !terms.attraction();
  }

  /** Moves pairs that share one time step, and writes the price of their controls. */
  public void step(PairBatch pairs, double[] effort) {
    Shape shape = pairs.shape;
    int n = pairs.size;
    dynamics.freeze(pairs);
    double[] gain = feedback.pullGain(pairs);
    Arrays.fill(effort, 0, n, 0);
    for (int axis = 0; axis < shape.dimension(); axis++) {
      double[] a = pairs.a[shape.drivenOffset() + axis];
      double[] b = pairs.b[shape.drivenOffset() + axis];
      if (shape.order() == 2) {
        transport(pairs.a[axis], a, pairs.b[axis], b, pairs.dt[0], n);
      }
      pull(a, b, pairs.coefficientsA.alignment, gain, pairs.dt[0], effort, controlWeight, n);
    }
  }

  private static void transport(
      double[] xa, double[] va, double[] xb, double[] vb, double dt, int n) {
    for (int i = 0; i < n; i++) {
      xa[i] += dt * va[i];
      xb[i] += dt * vb[i];
    }
  }

  /** This is about as long as a loop can be: with the positions in it, HotSpot leaves it scalar. */
  private static void pull(
      double[] a,
      double[] b,
      double[] alignment,
      double[] gain,
      double dt,
      double[] effort,
      double weight,
      int n) {
    for (int i = 0; i < n; i++) {
      double own = a[i];
      double other = b[i];
      double u = gain[i] * (other - own);
      double rate = alignment[i] * (other - own) + u;
      effort[i] += weight * (u * u + u * u);
      a[i] = own + dt * rate;
      b[i] = other + dt * (0 - rate);
    }
  }
}
