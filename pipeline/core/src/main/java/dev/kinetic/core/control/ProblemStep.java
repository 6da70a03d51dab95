package dev.kinetic.core.control;

import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.BothSides;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Objective;
import dev.kinetic.core.problem.PartnerViews;
import dev.kinetic.core.problem.Problem;

/**
 * A model's step with what a problem adds: nearest images, a force, the actuation, the limit and
 * the l1 price. On a periodic domain the model and the controller work on each side's own view.
 */
final class ProblemStep {
  private final Problem problem;
  private final Objective objective;
  private final Controller.Kernel kernel;
  private final boolean wraps;
  private final Dynamics[] dynamics;
  private final PartnerViews views;
  private final BothSides force;
  private final BothSides actuation;
  private final double[] scratch = new double[PairBatch.CAPACITY];

  /** By side and axis: the force at the old state, and the control before the actuation. */
  private final double[][][] forces;

  private final double[][][] asked;
  private int controlledAgents;

  ProblemStep(Problem problem, Dynamics first, Controller.Kernel kernel) {
    this.problem = problem;
    this.kernel = kernel;
    objective = problem.objective();
    wraps = problem.domain().has(Domain.Boundary.PERIODIC);
    dynamics = new Dynamics[] {first, wraps ? problem.model().newDynamics() : first};
    views = new PartnerViews(problem);
    force = new BothSides(problem.force());
    actuation = new BothSides(problem.actuation());
    forces = new double[2][problem.force().size()][PairBatch.CAPACITY];
    asked =
        new double[2][problem.actuation().size() * problem.shape().dimension()][PairBatch.CAPACITY];
  }

  static boolean isNeededBy(Problem problem) {
    return problem.domain().has(Domain.Boundary.PERIODIC)
        || problem.force().size() + problem.actuation().size() > 0
        || problem.objective().l1() > 0
        || Double.isFinite(problem.objective().limit());
  }

  void control(PairBatch pairs, double[] effort) {
    views.show(pairs);
    for (int side = 0; side < (wraps ? 2 : 1); side++) {
      dynamics[side].freeze(wraps ? views.view(side) : pairs);
    }
    if (wraps && kernel.seesPartner()) {
      kernel.control(views.view(0));
      kernel.control(views.view(1));
    } else {
      kernel.control(pairs);
    }
    actuation.evaluate(views);
    for (int side = 0; side < 2; side++) {
      double[][] controls = views.view(side).controlA;
      objective.cutToLimit(controls, scratch, pairs.size);
      for (int axis = 0; axis < asked[side].length; axis++) {
        zeroWhereIdle(controls[axis], actuation.column(side, 0), pairs.size);
      }
    }
    dynamics[0].effort(pairs, effort);
    if (objective.l1() > 0) {
      controlledAgents =
          addL1(pairs.controlA, effort, pairs.size) + addL1(pairs.controlB, effort, pairs.size);
    }
  }

  /** Follows {@link #control} on the same batch. */
  void advance(PairBatch pairs) {
    int n = pairs.size;
    force.evaluate(views);
    for (int side = 0; side < 2; side++) {
      for (int axis = 0; axis < forces[side].length; axis++) {
        System.arraycopy(force.column(side, axis), 0, forces[side][axis], 0, n);
      }
      for (int axis = 0; axis < asked[side].length; axis++) {
        double[] u = views.view(side).controlA[axis];
        System.arraycopy(u, 0, asked[side][axis], 0, n);
        multiply(u, actuation.column(side, 0), n);
      }
    }
    if (wraps) {
      for (int side = 0; side < 2; side++) {
        copy(views.view(1 - side).controlA, views.view(side).controlB, n);
        dynamics[side].advance(views.view(side));
      }
    } else {
      dynamics[0].advance(pairs);
    }
    for (int side = 0; side < 2; side++) {
      PairBatch view = views.view(side);
      copy(asked[side], view.controlA, n);
      for (int axis = 0; axis < forces[side].length; axis++) {
        double[] driven = view.a[problem.shape().drivenOffset() + axis];
        Columns.addProduct(driven, pairs.dt, forces[side][axis], n);
      }
    }
  }

  int controlledAgents() {
    return controlledAgents;
  }

  /** Returns how many of the controls are not zero. */
  private int addL1(double[][] controls, double[] effort, int n) {
    Columns.squaredNorm(scratch, controls, 0, controls.length, n);
    Columns.squareRoot(scratch, n);
    Accumulate.scaled(effort, objective.l1(), scratch, n);
    int count = 0;
    for (int i = 0; i < n; i++) {
      count += scratch[i] > 0 ? 1 : 0;
    }
    return count;
  }

  private static void zeroWhereIdle(double[] u, double[] actuation, int n) {
    for (int i = 0; i < n; i++) {
      u[i] = actuation[i] == 0 ? 0 : u[i];
    }
  }

  private static void multiply(double[] out, double[] factor, int n) {
    for (int i = 0; i < n; i++) {
      out[i] *= factor[i];
    }
  }

  private static void copy(double[][] from, double[][] to, int n) {
    for (int axis = 0; axis < from.length; axis++) {
      System.arraycopy(from[axis], 0, to[axis], 0, n);
    }
  }
}
