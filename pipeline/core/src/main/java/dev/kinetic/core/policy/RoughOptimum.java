package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.JumpWidths;
import dev.kinetic.core.adjoint.Rollout;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.optimum.OpenLoop;
import dev.kinetic.core.optimum.Plan;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.sample.WeightedCloud;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What a few iterations of the optimum on one cloud show of a member: how far its agents travel,
 * and how strongly they steer.
 *
 * @param rows the extent of each column of a row
 * @param inputs that of each input
 * @param control the size of a strong control, on one axis
 * @param distances of the agents from the problem's jumps, under the linear law
 * @param isFlat whether the gradient gave no direction in which to steer
 */
record RoughOptimum(
    List<Extent> rows, List<Extent> inputs, double control, JumpWidths distances, boolean isFlat) {
  private static final int ITERATIONS = 12;
  private static final double SMOOTHING = 0.1;

  /** A search that saves less than this share of the cost may have started on flat ground. */
  private static final double NO_GAIN = 0.01;

  private static final int RANDOM_PUSHES = 16;

  /**
   * Searches from the linear law at a rate. There is none if that law's cloud overflows.
   *
   * @throws InputException if a formula is not finite on the way
   */
  static Optional<RoughOptimum> of(
      CloudPlan plan, Scales initial, double rate, long key, Threads threads) {
    TimeGrid time = plan.time();
    double horizon = time.at(time.steps());
    WeightedCloud agents = plan.deal(key);
    Cloud linear = new Cloud(plan, initial.policy(List.of(), rate, 0, key)).weighing(agents);
    Rollout rollout = linear.rollout;
    OpenLoop search = new OpenLoop(plan.problem(), time, rollout, agents, Keys.child(key, 1));
    Plan start = search.follow(linear);
    if (!Double.isFinite(start.cost())) {
      return Optional.empty();
    }
    double reached = search.improve(start, start.distances(), SMOOTHING, ITERATIONS).plan().cost();
    double control = strongestControl(rollout, time.steps());
    boolean isFlat = control == 0;
    // A control that pays cannot cost more than all that there is to save.
    double dearest =
        Math.sqrt(Math.abs(start.cost()) / (plan.problem().objective().controlWeight() * horizon));
    if (rate == 0 && dearest > 0 && !(start.cost() - reached > NO_GAIN * Math.abs(start.cost()))) {
      IntFunction<Policy> pushes =
          one ->
              initial
                  .with(initial.inputs(), dearest / (1 << (one % 4)))
                  .policy(List.of(), 0, 1, Keys.child(key, one));
      List<Double> costs = threads.map(RANDOM_PUSHES, one -> plan.cost(pushes.apply(one), key));
      if (Collections.min(costs) < Math.min(reached, start.cost())) {
        Policy push = pushes.apply(costs.indexOf(Collections.min(costs)));
        Plan pushed = search.follow(Cloud.forwardOnly(plan, push).weighing(agents));
        search.improve(pushed, start.distances(), SMOOTHING, ITERATIONS);
        control = strongestControl(rollout, time.steps());
      }
    }
    double strength = control > 0 ? control : dearest > 0 ? dearest / 2 : initial.control();
    List<double[][]> path = IntStream.rangeClosed(0, time.steps()).mapToObj(rollout::rows).toList();
    List<Extent> rows = Extents.ofRows(path, plan.problem().shape(), strength * horizon, horizon);
    List<Extent> inputs = Extents.ofInputs(initial.inputs(), plan, agents, path, rows);
    return Optional.of(new RoughOptimum(rows, inputs, strength, start.distances(), isFlat));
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
