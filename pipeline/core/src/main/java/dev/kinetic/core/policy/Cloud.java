package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.JumpWidths;
import dev.kinetic.core.adjoint.Rollout;
import dev.kinetic.core.adjoint.Steering;
import dev.kinetic.core.network.Panels;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.sample.WeightedCloud;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Steers one cloud after another by a policy. For use by one thread at a time. */
final class Cloud implements Steering {
  final Rollout rollout;

  private final CloudPlan plan;
  private final CloudSight sight;
  private final PolicyPass pass;
  private final PolicyGradient gradient;
  private final double[] times;
  private final double[] prices;
  private final double weight;

  /** A cloud's cost, and the direction in which the weights raise it. */
  @SuppressWarnings("ArrayRecordComponent") // Short-lived, and never compared.
  record Slope(double cost, double[] gradient) {}

  /** Clouds to learn from. */
  Cloud(CloudPlan plan, Policy policy) {
    this(plan, policy, withMemory(plan));
  }

  private Cloud(CloudPlan plan, Policy policy, Rollout rollout) {
    this(
        plan,
        rollout,
        new CloudSight(policy.inputs(), plan.problem(), plan.agents()),
        policy,
        null);
  }

  private Cloud(
      CloudPlan plan, Rollout rollout, CloudSight sight, Policy policy, @Nullable Cloud former) {
    this.plan = plan;
    this.rollout = rollout;
    this.sight = sight;
    pass = former != null ? former.pass : new PolicyPass(policy, sight.columns(), Panels.fastest());
    weight = plan.problem().objective().controlWeight();
    double fullPrice = weight * policy.rule().gain() * policy.rule().gain();
    gradient =
        former != null
            ? former.gradient
            : new PolicyGradient(
                pass, Panels.fastest(), plan.time().dt(0) * fullPrice / plan.agents());
    prices = new double[plan.agents()];
    times = new double[plan.agents()];
  }

  /**
   * Clouds of another member of the family, which take over all that its parameters leave alone.
   */
  Cloud of(CloudPlan member) {
    if (member.problem().equals(plan.problem())) {
      return new Cloud(member, rollout, sight, pass.policy, this);
    }
    CloudSight seen =
        sight.readsParameters()
            ? new CloudSight(pass.policy.inputs(), member.problem(), member.agents())
            : sight;
    return new Cloud(member, withMemory(member), seen, pass.policy, this);
  }

  private static Rollout withMemory(CloudPlan plan) {
    Rollout rollout = new Rollout(plan.problem(), plan.time(), plan.agents(), plan.partners());
    rollout.dampStiffMeetings();
    return rollout;
  }

  /** Clouds that give only their cost, and whose memory does not grow with the steps. */
  static Cloud forwardOnly(CloudPlan plan, Policy policy) {
    return new Cloud(
        plan,
        policy,
        Rollout.forwardOnly(plan.problem(), plan.time(), plan.agents(), plan.partners()));
  }

  /**
   * The cost of the cloud of this key, or infinity if it overflows or leaves a formula's domain.
   */
  double cost(long key) {
    try {
      double cost = simulate(key);
      return Double.isFinite(cost) ? cost : Double.POSITIVE_INFINITY;
    } catch (InputException notFinite) {
      return Double.POSITIVE_INFINITY;
    }
  }

  /** Steers a rollout that has other agents than {@link #simulate} deals. */
  Cloud weighing(WeightedCloud agents) {
    sight.weigh(agents.weights());
    return this;
  }

  private double simulate(long key) {
    WeightedCloud start = plan.deal(key);
    rollout.weigh(start.weights());
    sight.weigh(start.weights());
    return rollout.forward(start.columns(), Keys.child(key, 1), this);
  }

  Slope slope(float[] parameters, JumpWidths widths, long key) {
    gradient.load(parameters);
    rollout.smoothJumps(widths);
    double cost = cost(key);
    if (Double.isFinite(cost)) {
      rollout.backward(this);
    }
    return new Slope(cost, gradient.byWeights(parameters.length));
  }

  @Override
  public void control(int step, double time, double[][] rows, double[][] u) {
    Arrays.fill(times, time);
    pass.control(times, sight.table(rows, time), times.length, u);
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
    double[][] table = sight.table(rows, time);
    gradient.pullBack(times, table, times.length, byControl, prices, sight.byTable(byState));
    sight.pullBack(rows, time, byState);
  }
}
