package dev.kinetic.core.problem;

import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.PopulationFormulas;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.numeric.Columns;
import java.io.Serializable;
import java.util.List;

/**
 * What a population pays: Δt·Σ mean(running + weight·|u|² + l1·|u|) + mean(terminal), with |u| at
 * most the limit. All that simulates, trains or reports takes the cost from here, and its quadratic
 * part from the {@link Cost} that this gives.
 *
 * @param pairCost the quadratic cost at time 0
 * @param target a formula an axis, or none for consensus
 * @param running formulas that add up to the running cost, or none where it is the plain squared
 *     distance from the goal, which follows from the population's moments
 * @param hasGoal whether the running cost is the distance from a goal, and not the user's own
 * @param terminal one formula, or none
 * @param limit infinite where there is none
 */
public record Objective(
    Cost pairCost,
    PopulationFormulas target,
    AgentFormulas running,
    boolean hasGoal,
    AgentFormulas terminal,
    double l1,
    double limit)
    implements Serializable {
  public double controlWeight() {
    return pairCost.controlWeight();
  }

  public boolean movesTarget() {
    return target.seesTime();
  }

  /** The quadratic cost about the target of a time. */
  public Cost at(double time) {
    if (!movesTarget()) {
      return pairCost;
    }
    List<Double> now = target.at(time);
    if (!now.stream().allMatch(Double::isFinite)) {
      throw new InputException("cost.target is " + now + ", which is not finite, at t = " + time);
    }
    return new Cost(now, controlWeight());
  }

  /**
   * A population's running cost.
   *
   * @param mean of the driven state, as is the variance
   * @param formulas the mean of the sum of the {@link #running} formulas
   * @param effort the mean price of the control
   */
  public double runningCost(
      double time, List<Double> mean, double variance, double formulas, double effort) {
    return running.size() > 0
        ? formulas + effort
        : at(time).meanSquaredDistance(mean, variance + effort);
  }

  /** Shortens each of the first n controls that is longer than the limit. */
  public void cutToLimit(double[][] controls, double[] scratch, int n) {
    if (Double.isInfinite(limit)) {
      return;
    }
    Columns.squaredNorm(scratch, controls, 0, controls.length, n);
    // The margin covers the rounding of the length, in whatever order a user sums its squares.
    double reach = limit * (1 - (controls.length + 4) * Math.ulp(1.0));
    for (int i = 0; i < n; i++) {
      scratch[i] = Math.min(1, reach / Math.sqrt(scratch[i]));
    }
    // A loop of its own, so that the one above has no branch. A factor of 0 means an overflow.
    for (int i = 0; i < n; i++) {
      if (scratch[i] == 0) {
        scratch[i] = Math.min(1, reach / lengthWithoutOverflow(controls, i));
      }
    }
    for (double[] axis : controls) {
      for (int i = 0; i < n; i++) {
        axis[i] *= scratch[i];
      }
    }
  }

  private static double lengthWithoutOverflow(double[][] controls, int agent) {
    double length = 0;
    for (double[] axis : controls) {
      length = StrictMath.hypot(length, axis[agent]);
    }
    return length;
  }
}
