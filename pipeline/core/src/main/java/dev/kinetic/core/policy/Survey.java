package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.JumpWidths;
import dev.kinetic.core.adjoint.Rollout;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.optimum.OpenLoop;
import dev.kinetic.core.optimum.Plan;
import dev.kinetic.core.pairing.TimeGrid;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What training learns about a problem before it starts. All of it comes from the problem's own
 * cost, and so is in the problem's own units: the best linear law, and from a rough optimum of one
 * cloud, how far agents travel and how strongly they steer.
 */
public final class Survey implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int AGENTS_FOR_THE_MEAN = 4096;
  private static final int ITERATIONS = 12;
  private static final double SMOOTHING = 0.1;

  /** A search that saves less than this share of the cost may have started on flat ground. */
  private static final double NO_GAIN = 0.01;

  private static final int RANDOM_PUSHES = 16;

  /** A slight push takes a start off any saddle, and a strong one towards another valley. */
  private static final double SLIGHT_PUSH = 0.001;

  private static final double STRONG_PUSH = 0.3;

  private final Scales scales;
  private final double rate;
  private final JumpWidths distances;
  private final boolean isFlat;
  private final String fault;

  private Survey(Scales scales, double rate, JumpWidths distances, boolean isFlat, String fault) {
    this.scales = scales;
    this.rate = rate;
    this.distances = distances;
    this.isFlat = isFlat;
    this.fault = fault;
  }

  public static Survey of(CloudPlan plan, long key, Threads threads) {
    Scales initial =
        Scales.initial(plan.problem(), plan.time(), plan.pool().deal(AGENTS_FOR_THE_MEAN, key));
    double rate = bestRate(plan, initial, key, threads);
    try {
      return withOpenLoop(plan, initial, rate, key, threads);
    } catch (InputException notFinite) {
      return new Survey(
          initial, rate, JumpWidths.NONE, false, String.valueOf(notFinite.getMessage()));
    }
  }

  /** The rate of the best law of the form rate·(goal − driven state), which may be 0. */
  public double linearRate() {
    return rate;
  }

  /** Of the agents from the problem's jumps, under that law. */
  public JumpWidths distances() {
    return distances;
  }

  /** The standard deviation of a column over the rough optimum's path. It is never 0. */
  public double spread(int column) {
    return scales.extents().get(column).spread();
  }

  /** Whether the gradient gave no direction in which to steer. */
  public boolean isFlat() {
    return isFlat;
  }

  /** Why that law has no finite cost, if a formula or the model says why. Else it is empty. */
  public String fault() {
    return fault;
  }

  /** A linear law as a policy with these hidden layers, which add nothing to it yet. */
  public Policy linearLaw(List<Layer> hidden, double withRate, long key) {
    return scales.policy(hidden, withRate, 0, key);
  }

  /**
   * The policy of a numbered start. The first is the best linear law. Of the others only every
   * second is pushed strongly, since a crowd that is pushed seldom learns to split round a hill.
   */
  public Policy start(List<Layer> hidden, int number, long key) {
    if (number == 0) {
      return scales.policy(hidden, rate, SLIGHT_PUSH, key);
    }
    double push = number % 2 == 1 ? STRONG_PUSH : SLIGHT_PUSH;
    return scales.policy(hidden, 0, push, Keys.child(key, -number - 2L));
  }

  private static Survey withOpenLoop(
      CloudPlan plan, Scales initial, double rate, long key, Threads threads) {
    TimeGrid time = plan.time();
    Cloud linear = new Cloud(plan, initial.policy(List.of(), rate, 0, key));
    Rollout rollout = linear.rollout;
    OpenLoop search =
        new OpenLoop(plan.problem(), time, rollout, plan.deal(key), Keys.child(key, 1));
    Plan start = search.follow(linear);
    if (!Double.isFinite(start.cost())) {
      return new Survey(initial, rate, JumpWidths.NONE, false, "");
    }
    double reached = search.improve(start, start.distances(), SMOOTHING, ITERATIONS).plan().cost();
    double control = strongestControl(rollout, time.steps());
    boolean isFlat = control == 0;
    // A control that pays cannot cost more than all that there is to save.
    double dearest =
        Math.sqrt(
            Math.abs(start.cost())
                / (plan.problem().objective().controlWeight() * time.at(time.steps())));
    if (rate == 0 && dearest > 0 && !(start.cost() - reached > NO_GAIN * Math.abs(start.cost()))) {
      IntFunction<Policy> pushes =
          one ->
              initial
                  .withControl(dearest / (1 << (one % 4)))
                  .policy(List.of(), 0, 1, Keys.child(key, one));
      Policy push = pushes.apply(cheapest(plan, RANDOM_PUSHES, pushes, key, threads));
      if (plan.cost(push, plan.agents(), key) < Math.min(reached, start.cost())) {
        Plan pushed = search.follow(Cloud.forwardOnly(plan, push));
        search.improve(pushed, start.distances(), SMOOTHING, ITERATIONS);
        control = strongestControl(rollout, time.steps());
      }
    }
    double strength = control > 0 ? control : dearest > 0 ? dearest / 2 : initial.control();
    return new Survey(initial.along(rollout, strength), rate, start.distances(), isFlat, "");
  }

  /** Tries none, and the rates from one over the step to less than one over the horizon. */
  private static double bestRate(CloudPlan plan, Scales scales, long key, Threads threads) {
    TimeGrid time = plan.time();
    double longest =
        IntStream.range(0, time.lengths().size()).mapToDouble(time::strength).max().orElseThrow();
    List<Double> rates = new ArrayList<>(List.of(0.0));
    for (double rate = 1 / longest; rate * time.at(time.steps()) > 0.3; rate /= 2) {
      rates.add(rate);
    }
    double best = cheapest(plan, scales, rates, key, threads);
    for (double ratio = Math.sqrt(2); best > 0 && ratio > 1.05; ratio = Math.sqrt(ratio)) {
      best = cheapest(plan, scales, List.of(best, best / ratio, best * ratio), key, threads);
    }
    return best;
  }

  private static double cheapest(
      CloudPlan plan, Scales scales, List<Double> rates, long key, Threads threads) {
    IntFunction<Policy> laws = one -> scales.policy(List.of(), rates.get(one), 0, key);
    return rates.get(cheapest(plan, rates.size(), laws, key, threads));
  }

  private static int cheapest(
      CloudPlan plan, int count, IntFunction<Policy> policies, long key, Threads threads) {
    List<Double> costs =
        threads.map(count, one -> plan.cost(policies.apply(one), plan.agents(), key));
    return costs.indexOf(Collections.min(costs));
  }

  /** The greatest root mean square of an axis at a step, over the agents on whom it acts. */
  private static double strongestControl(Rollout rollout, int steps) {
    double strongest = 0;
    for (int step = 0; step < steps; step++) {
      double[] weights = rollout.priceWeights(step);
      for (double[] axis : rollout.controls(step)) {
        double squares = 0;
        double sum = 0;
        for (int i = 0; i < axis.length; i++) {
          squares += weights[i] * axis[i] * axis[i];
          sum += weights[i];
        }
        strongest = squares / sum > strongest ? squares / sum : strongest;
      }
    }
    return Math.sqrt(strongest);
  }
}
