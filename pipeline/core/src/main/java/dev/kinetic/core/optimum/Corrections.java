package dev.kinetic.core.optimum;

import dev.kinetic.core.adjoint.Steering;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Objective;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;

/**
 * The unknowns of the optimum: a correction z to a plan, for every step, axis and agent.
 *
 * <p>An early control moves all later states, which makes the plain controls badly conditioned. So
 * the control is planned + scale·z − gain·(y − planned y), with the gain and the scale of free
 * agents' Riccati equation. That reaches the same controls, and for free agents its Hessian is the
 * identity. A limit L then maps w to the length L·sin(|w|/L), which reaches L smoothly.
 */
final class Corrections implements Steering {
  /** A start just inside the limit still feels the gradient. */
  private static final double MOST_SHARE_OF_LIMIT = 0.995;

  private final Plan plan;
  private final int drivenOffset;
  private final boolean isConsensus;
  private final double limit;
  private final double[] gains;
  private final double[] scales;
  private final double[][][] planned;

  /** The control before the limit. */
  private final double[][][] free;

  private final double[] weights;

  /** An agent that counts for little in the cost needs longer steps. */
  private final double[] perAgent;

  private final int n;
  private double[] z;
  private double[] gradient;

  Corrections(Problem problem, TimeGrid time, Plan plan, double[] weights) {
    this.weights = weights;
    perAgent = Arrays.stream(weights).map(weight -> 1 / Math.sqrt(weight)).toArray();
    this.plan = plan;
    Objective objective = problem.objective();
    drivenOffset = problem.shape().drivenOffset();
    isConsensus = objective.pairCost().isConsensus();
    limit = objective.limit();
    n = plan.controls()[0][0].length;
    gains = new double[time.steps()];
    scales = new double[time.steps()];
    boolean pulls = objective.running().size() == 0 && problem.actuation().size() == 0;
    double toGo = 0;
    for (int step = time.steps() - 1; step >= 0; step--) {
      double dt = time.dt(step);
      double stiffness = objective.controlWeight() + dt * toGo;
      gains[step] = toGo / stiffness;
      scales[step] = Math.sqrt(1 / (2 * dt * stiffness));
      toGo += (pulls ? dt : 0) - dt * toGo * gains[step];
    }
    free = new double[time.steps()][problem.shape().dimension()][n];
    planned = Double.isFinite(limit) ? beforeLimit(plan.controls()) : plan.controls();
    z = new double[size()];
    gradient = new double[size()];
  }

  int size() {
    return Math.multiplyExact(free.length * free[0].length, n);
  }

  /** Sets the unknowns, and starts a new {@link #gradient}. */
  void set(double[] corrections) {
    z = corrections;
    gradient = new double[z.length];
  }

  double[] gradient() {
    return gradient;
  }

  @Override
  public void control(int step, double time, double[][] rows, double[][] u) {
    for (int axis = 0; axis < u.length; axis++) {
      double[] w = free[step][axis];
      System.arraycopy(rows[drivenOffset + axis], 0, w, 0, n);
      Accumulate.scaled(w, -1, plan.driven()[step][axis], n);
      // Under consensus the mean is free of cost, so the gain leaves it alone.
      double shared = isConsensus ? Columns.dot(weights, w) : 0;
      int at = (step * u.length + axis) * n;
      for (int i = 0; i < n; i++) {
        w[i] =
            planned[step][axis][i]
                + scales[step] * perAgent[i] * z[at + i]
                - gains[step] * (w[i] - shared);
      }
      System.arraycopy(w, 0, u[axis], 0, n);
    }
    for (int i = 0; Double.isFinite(limit) && i < n; i++) {
      double factor = sinc(length(free[step], i) / limit);
      for (double[] axis : u) {
        axis[i] *= factor;
      }
    }
  }

  @Override
  public void pullBack(
      int step,
      double time,
      double[][] rows,
      double[][] u,
      double[][] byControl,
      double[][] byState) {
    for (int i = 0; Double.isFinite(limit) && i < n; i++) {
      pullThroughLimit(free[step], byControl, i);
    }
    for (int axis = 0; axis < u.length; axis++) {
      double[] by = byControl[axis];
      double shared = isConsensus ? Columns.sum(by, n) : 0;
      int at = (step * u.length + axis) * n;
      for (int i = 0; i < n; i++) {
        gradient[at + i] = scales[step] * perAgent[i] * by[i];
        byState[drivenOffset + axis][i] -= gains[step] * (by[i] - weights[i] * shared);
      }
    }
  }

  private void pullThroughLimit(double[][] w, double[][] by, int agent) {
    double length = length(w, agent);
    double along = 0;
    for (int axis = 0; length > 0 && axis < w.length; axis++) {
      along += by[axis][agent] * w[axis][agent] / (length * length);
    }
    double across = sinc(length / limit);
    double lengthwise = (StrictMath.cos(length / limit) - across) * along;
    for (int axis = 0; axis < w.length; axis++) {
      by[axis][agent] = across * by[axis][agent] + lengthwise * w[axis][agent];
    }
  }

  private double[][][] beforeLimit(double[][][] controls) {
    double[][][] before = new double[controls.length][controls[0].length][n];
    for (int step = 0; step < controls.length; step++) {
      for (int i = 0; i < n; i++) {
        double length = length(controls[step], i);
        double wanted = limit * StrictMath.asin(Math.min(length / limit, MOST_SHARE_OF_LIMIT));
        for (int axis = 0; length > 0 && axis < controls[step].length; axis++) {
          before[step][axis][i] = controls[step][axis][i] * wanted / length;
        }
      }
    }
    return before;
  }

  private static double sinc(double angle) {
    return angle == 0 ? 1 : StrictMath.sin(angle) / angle;
  }

  private static double length(double[][] columns, int agent) {
    double sum = 0;
    for (double[] column : columns) {
      sum += column[agent] * column[agent];
    }
    return Math.sqrt(sum);
  }
}
