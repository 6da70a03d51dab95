package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.Partners;
import dev.kinetic.core.adjoint.Rollout;
import dev.kinetic.core.adjoint.Steering;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Keys;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Steers one cloud after another by a policy. For use by one thread at a time. */
final class Cloud implements Steering {
  private final CloudPlan plan;
  private final Rollout rollout;
  private final PolicyPass pass;
  private final PolicyGradient gradient;
  private final double[][] start;
  private final double[] times;
  private final double[] prices;
  private final double weight;

  /** A cloud's cost, and the direction in which the weights raise it. */
  @SuppressWarnings("ArrayRecordComponent") // Short-lived, and never compared.
  record Slope(double cost, double[] gradient) {}

  Cloud(CloudPlan plan, Policy policy) {
    this.plan = plan;
    Shape shape = plan.problem().shape();
    rollout = new Rollout(plan.problem(), plan.time(), plan.agents(), Partners.RANDOM);
    pass = new PolicyPass(policy, shape, Tiles.fastest());
    weight = plan.problem().objective().controlWeight();
    double fullPrice = weight * policy.rule().gain() * policy.rule().gain();
    gradient =
        new PolicyGradient(pass, Tiles.fastest(), plan.time().dt(0) * fullPrice / plan.agents());
    prices = new double[plan.agents()];
    start = new double[shape.rowWidth()][plan.agents()];
    times = new double[plan.agents()];
  }

  /** The cost of the cloud of this key, or NaN if it overflows or leaves a formula's domain. */
  double cost(long key) {
    try {
      return simulate(key);
    } catch (InputException notFinite) {
      return Double.NaN;
    }
  }

  double simulate(long key) {
    plan.pool().deal(Keys.child(key, 0), start);
    return rollout.forward(start, Keys.child(key, 1), this);
  }

  Slope slope(float[] parameters, long key) {
    gradient.load(parameters);
    double cost = cost(key);
    if (Double.isFinite(cost)) {
      rollout.backward(this);
    }
    return new Slope(cost, gradient.byWeights(parameters.length));
  }

  /** Where a column of the last cloud lay, over all steps. */
  Extent extent(int column) {
    return Extent.of(
        IntStream.range(0, plan.time().steps())
            .mapToObj(step -> rollout.rows(step)[column])
            .toList());
  }

  /** The root mean square of one axis of the last cloud's controls. */
  double typicalControl() {
    Extent all =
        Extent.of(
            IntStream.range(0, plan.time().steps())
                .mapToObj(rollout::controls)
                .flatMap(Arrays::stream)
                .toList());
    return Math.sqrt(all.mean() * all.mean() + all.spread() * all.spread());
  }

  @Override
  public void control(int step, double time, double[][] rows, double[][] u) {
    Arrays.fill(times, time);
    pass.control(times, rows, times.length, u);
  }

  @Override
  public void pullBack(
      int step,
      double time,
      double[][] rows,
      double[][] u,
      double[][] byControl,
      double[][] byState) {
    Arrays.fill(times, time);
    Arrays.fill(prices, 0);
    Accumulate.scaled(prices, weight, rollout.priceWeights(step), prices.length);
    gradient.pullBack(times, rows, times.length, byControl, prices, byState);
  }
}
