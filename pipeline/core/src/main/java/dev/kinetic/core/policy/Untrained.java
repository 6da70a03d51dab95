package dev.kinetic.core.policy;

import dev.kinetic.core.learning.DecayingRate;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.network.InitialWeights;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Objective;
import dev.kinetic.core.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The policy from which training starts, scaled to the problem so that one recipe serves all.
 *
 * @param extents of each column of a row
 * @param reach the size of a typical control
 * @param damping the rate at which it draws the driven state to its goal, which is mostly 0
 */
record Untrained(CloudPlan plan, List<Extent> extents, double reach, double damping) {
  /** A column that varies by less than this share of its mean is constant in single precision. */
  private static final double CONSTANT = 1e-6;

  /** Left alone, a population that costs this many times as much as a damped one has blown up. */
  private static final double BLOWN_UP = 1000;

  private static final DecayingRate PILOT = new DecayingRate(0.4, 24);

  /**
   * A policy that does nothing, scaled by the initial population. Where the population then blows
   * up, so that its gradient is useless, it is one that damps the driven state.
   */
  static Untrained atTheStart(CloudPlan plan, long key) {
    Shape shape = plan.problem().shape();
    TimeGrid time = plan.time();
    List<Extent> extents =
        IntStream.range(0, shape.rowWidth())
            .mapToObj(column -> initialExtent(plan, column))
            .toList();
    double spread =
        extents.subList(shape.drivenOffset(), shape.width()).stream()
            .mapToDouble(Extent::spread)
            .average()
            .orElseThrow();
    // The strongest damping that does not overshoot, and the best for a lone agent with no drift.
    double firmest =
        0.5
            / IntStream.range(0, time.lengths().size())
                .mapToDouble(time::strength)
                .max()
                .orElseThrow();
    double natural = Math.min(1 / Math.sqrt(plan.problem().objective().controlWeight()), firmest);
    Untrained chosen = new Untrained(plan, extents, natural * spread, 0);
    double cost = chosen.cost(key);
    for (double rate : new double[] {natural, firmest}) {
      Untrained damped = new Untrained(plan, extents, rate * spread, rate);
      double dampedCost = damped.cost(key);
      if (dampedCost > 0 && Double.isFinite(dampedCost) && !(cost < BLOWN_UP * dampedCost)) {
        chosen = damped;
        cost = dampedCost;
      }
    }
    return chosen;
  }

  /**
   * Agents may travel far beyond where they start, and would saturate the hidden units there. So a
   * linear policy is trained roughly first, and the scales are widened to what its agents do.
   */
  Untrained alongThePilot(long key, Threads threads) {
    Policy linear = policy(List.of(), key);
    Descent.Position start = Descent.Position.start(linear.stack());
    Descent.Position end =
        new Descent(plan, PILOT, true).descend(linear, start, 0, PILOT.steps(), key, threads);
    Cloud pilot = new Cloud(plan, linear.with(end.parameters()));
    if (!(pilot.cost(key) < cost(key))) {
      return this;
    }
    List<Extent> wider =
        IntStream.range(0, extents.size())
            .mapToObj(column -> pilot.extent(column).atLeast(extents.get(column).spread()))
            .toList();
    return new Untrained(plan, wider, Math.max(reach, pilot.typicalControl()), damping);
  }

  Policy policy(List<Layer> hidden, long key) {
    Problem problem = plan.problem();
    Objective objective = problem.objective();
    List<PolicyInput> inputs = inputs();
    double threshold = objective.l1() / (2 * objective.controlWeight());
    double gain = Math.max(Math.min(reach, objective.limit()), threshold);
    LayerStack stack =
        InitialWeights.silent(inputs.size(), hidden, problem.shape().dimension(), key);
    return new Policy(
        inputs, damped(stack, inputs, gain), new ControlRule(gain, threshold, objective.limit()));
  }

  private double cost(long key) {
    return new Cloud(plan, policy(List.of(), key)).cost(key);
  }

  private List<PolicyInput> inputs() {
    Domain domain = plan.problem().domain();
    List<PolicyInput> inputs = new ArrayList<>();
    inputs.add(PolicyInput.time(plan.time().times()[plan.time().steps()]));
    List<String> names = plan.problem().shape().rowNames();
    for (int column = 0; column < names.size(); column++) {
      String name = names.get(column);
      Extent extent = extents.get(column);
      if (domain.isPeriodic(column)) {
        inputs.addAll(PolicyInput.circle(name, domain.axes().get(column).range().length()));
      } else {
        inputs.add(new PolicyInput(name, 0, 0, extent.mean(), 1 / extent.spread()));
      }
    }
    return inputs;
  }

  /** Makes the linear path wish for damping·(goal − driven state). */
  private LayerStack damped(LayerStack stack, List<PolicyInput> inputs, double gain) {
    Shape shape = plan.problem().shape();
    int last = stack.layers().size() - 1;
    float[] parameters = stack.parameters();
    for (int index = 1; damping > 0 && index < inputs.size(); index++) {
      PolicyInput input = inputs.get(index);
      int column = shape.rowNames().indexOf(input.source());
      int axis = column - shape.drivenOffset();
      if (input.period() == 0 && axis >= 0 && axis < shape.dimension()) {
        int endOfRow = stack.offset(last) + (axis + 1) * stack.fanIn(last);
        double offset = goal(plan, column, plan.pool().extent(column).mean()) - input.mean();
        parameters[endOfRow - inputs.size() + index] = (float) (-damping / gain / input.factor());
        parameters[parameters.length - shape.dimension() + axis] =
            (float) (damping / gain * offset);
      }
    }
    return stack.with(parameters);
  }

  /** Agents that start at one point still have a scale: the way to their goal, or else 1. */
  private static Extent initialExtent(CloudPlan plan, int column) {
    Extent seen = plan.pool().extent(column);
    Extent extent = seen.atLeast(Math.abs(goal(plan, column, seen.mean()) - seen.mean()) / 4);
    boolean varies = extent.spread() > Math.max(CONSTANT * Math.abs(extent.mean()), 1e-30);
    return varies ? extent : extent.atLeast(1);
  }

  /** Where the cost wants a column to be, or its mean if the cost does not say. */
  private static double goal(CloudPlan plan, int column, double mean) {
    Shape shape = plan.problem().shape();
    Objective objective = plan.problem().objective();
    boolean isDriven = column >= shape.drivenOffset() && column < shape.width();
    return isDriven && objective.hasGoal()
        ? objective.at(0).goal(column - shape.drivenOffset(), mean, mean)
        : mean;
  }
}
