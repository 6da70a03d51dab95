package dev.kinetic.core.policy;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.network.InitialWeights;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Objective;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The policy from which training starts, scaled to the problem so that one recipe serves all. */
public final class Untrained {
  /** A column that varies by less than this share of its mean is constant in single precision. */
  private static final double CONSTANT = 1e-6;

  /** Left alone, a population that costs this many times as much as a damped one has blown up. */
  private static final double BLOWN_UP = 1000;

  private final CloudPlan plan;
  private final Shape shape;
  private final Objective objective;

  /** The strongest damping that does not overshoot in the longest step. */
  private final double firmest;

  /** The damping that is best for a lone agent with no drift. */
  private final double natural;

  private Untrained(CloudPlan plan) {
    this.plan = plan;
    shape = plan.problem().shape();
    objective = plan.problem().objective();
    TimeGrid time = plan.time();
    firmest =
        0.5
            / IntStream.range(0, time.lengths().size())
                .mapToDouble(time::strength)
                .max()
                .orElseThrow();
    natural = Math.min(1 / Math.sqrt(objective.controlWeight()), firmest);
  }

  /**
   * A policy that does nothing. Where the population then blows up, so that its gradient is
   * useless, it is one that damps the driven state.
   */
  public static Policy policy(CloudPlan plan, List<Layer> hidden, long key) {
    Untrained untrained = new Untrained(plan);
    List<PolicyInput> inputs = untrained.inputs();
    LayerStack stack =
        InitialWeights.silent(inputs.size(), hidden, untrained.shape.dimension(), key);
    Policy chosen = new Policy(inputs, stack, untrained.rule());
    double cost = plan.costs(chosen, 1, key)[0];
    for (double rate : new double[] {untrained.natural, untrained.firmest}) {
      Policy damped = untrained.damping(chosen, rate);
      double dampedCost = plan.costs(damped, 1, key)[0];
      if (dampedCost > 0 && Double.isFinite(dampedCost) && !(cost < BLOWN_UP * dampedCost)) {
        chosen = damped;
        cost = dampedCost;
      }
    }
    return chosen;
  }

  private List<PolicyInput> inputs() {
    Domain domain = plan.problem().domain();
    List<PolicyInput> inputs = new ArrayList<>();
    inputs.add(PolicyInput.time(plan.time().times()[plan.time().steps()]));
    List<String> names = shape.rowNames();
    for (int column = 0; column < names.size(); column++) {
      String name = names.get(column);
      if (domain.isPeriodic(column)) {
        inputs.addAll(PolicyInput.circle(name, domain.axes().get(column).range().length()));
      } else {
        inputs.add(new PolicyInput(name, 0, 0, plan.pool().mean(column), 1 / spread(column)));
      }
    }
    return inputs;
  }

  private ControlRule rule() {
    double spread =
        IntStream.range(shape.drivenOffset(), shape.width())
            .mapToDouble(this::spread)
            .average()
            .orElseThrow();
    double threshold = objective.l1() / (2 * objective.controlWeight());
    double gain = Math.max(Math.min(natural * spread, objective.limit()), threshold);
    return new ControlRule(gain, threshold, objective.limit());
  }

  /**
   * The size of a column's changes. Agents that start close together still travel to their goal.
   */
  private double spread(int column) {
    double mean = plan.pool().mean(column);
    double deviation = plan.pool().deviation(column);
    double spread = Math.max(deviation, Math.abs(goal(column) - mean) / 4);
    return spread > Math.max(CONSTANT * Math.abs(mean), 1e-30) ? spread : 1;
  }

  private double goal(int column) {
    int axis = column - shape.drivenOffset();
    List<Double> target = objective.pairCost().target();
    return objective.hasGoal() && axis >= 0 && axis < target.size()
        ? target.get(axis)
        : plan.pool().mean(column);
  }

  /** The policy whose linear path wishes for rate·(goal − driven state). */
  private Policy damping(Policy policy, double rate) {
    LayerStack stack = policy.stack();
    int last = stack.layers().size() - 1;
    int fanIn = stack.fanIn(last);
    float[] parameters = stack.parameters();
    double slope = rate / policy.rule().gain();
    for (int index = 1; index < stack.inputs(); index++) {
      PolicyInput input = policy.inputs().get(index);
      int column = shape.rowNames().indexOf(input.source());
      int axis = column - shape.drivenOffset();
      if (input.period() == 0 && axis >= 0 && axis < shape.dimension()) {
        int endOfRow = stack.offset(last) + (axis + 1) * fanIn;
        parameters[endOfRow - stack.inputs() + index] = (float) (-slope / input.factor());
        parameters[parameters.length - shape.dimension() + axis] =
            (float) (slope * (goal(column) - input.mean()));
      }
    }
    return policy.with(parameters);
  }
}
