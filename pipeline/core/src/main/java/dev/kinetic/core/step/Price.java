package dev.kinetic.core.step;

import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Problem;

/**
 * What each agent pays for its control: weight·|u|² + l1·|u|. A model that is not isotropic has a
 * quadratic price of its own, which is left to the caller.
 */
public final class Price {
  public final double weight;
  public final double l1;

  /** Prices √(|u|² + radius²) − radius in place of |u|, for a method that needs a smooth cost. */
  public double radius;

  /** After {@link #add} under an l1 price, each agent's √(|u|² + radius²). */
  public final double[] lengths;

  public Price(Problem problem, int mostAgents) {
    weight = problem.model() instanceof IsotropicModel ? problem.objective().controlWeight() : 0;
    l1 = problem.objective().l1();
    lengths = new double[mostAgents];
  }

  /** Adds the prices of the first n controls to a column. Under an l1 price, counts those not 0. */
  public int add(double[] prices, double[][] u, int n) {
    Columns.squaredNorm(lengths, u, 0, u.length, n);
    Accumulate.scaled(prices, weight, lengths, n);
    int controlled = 0;
    for (int i = 0; l1 > 0 && i < n; i++) {
      lengths[i] = Math.sqrt(lengths[i] + radius * radius);
      prices[i] += l1 * (lengths[i] - radius);
      controlled += lengths[i] > 0 ? 1 : 0;
    }
    return controlled;
  }
}
