package dev.kinetic.core.policy;

import dev.kinetic.core.adjoint.Rollout;
import dev.kinetic.core.model.PairMatrices;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.network.InitialWeights;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Objective;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.WeightedCloud;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The sizes by which a policy's inputs and outputs are divided, so that one recipe serves all
 * units.
 *
 * @param extents of each column of a row
 * @param control the size of a strong control, on one axis
 * @param goal where a linear law draws each axis of the driven state
 */
record Scales(
    Problem problem, TimeGrid time, List<Extent> extents, double control, List<Double> goal)
    implements Serializable {
  /** Of the gain schedule's polynomials. */
  private static final int DEGREE = 8;

  /** A column's spread counts as at least this share of the widest of its kind. */
  private static final double NARROWEST = 0.25;

  /** A column that varies by less than this share of its mean holds only round-off. */
  private static final double CONSTANT = 1e-11;

  /** Those of the initial agents. They serve only for linear laws, which do not depend on them. */
  static Scales initial(Problem problem, TimeGrid time, WeightedCloud cloud) {
    Shape shape = problem.shape();
    List<Extent> seen = Arrays.stream(cloud.columns()).map(one -> Extent.of(List.of(one))).toList();
    List<Double> goal = new ArrayList<>();
    for (int axis = 0; axis < shape.dimension(); axis++) {
      double mean = PairMatrices.dot(cloud.weights(), cloud.columns()[shape.drivenOffset() + axis]);
      goal.add(
          problem.objective().hasGoal() ? problem.objective().at(0).goal(axis, mean, mean) : mean);
    }
    List<Extent> extents = widened(seen, shape, 1, 1);
    return new Scales(
        problem, time, extents, extents.get(shape.drivenOffset()).spread() / time.dt(0), goal);
  }

  /**
   * A policy with random hidden layers, whose control is rate·(goal − driven state) and a push.
   *
   * @param push the most of a random control on each axis, as a share of a strong one. It is the
   *     same for all agents, and changes linearly with time.
   */
  Policy policy(List<Layer> hidden, double rate, double push, long key) {
    Objective objective = problem.objective();
    Shape shape = problem.shape();
    List<PolicyInput> inputs = inputs();
    double threshold = objective.l1() / (2 * objective.controlWeight());
    double gain = Math.max(Math.min(control, objective.limit()), threshold);
    LayerStack stack = InitialWeights.silent(inputs.size(), hidden, shape.dimension(), key);
    int rows = shape.dimension() + inputs.size() - 1 - shape.traits().size();
    int degree = Math.min(DEGREE, time.steps() - 1);
    GainSchedule schedule = new GainSchedule(degree, new float[rows * (degree + 1)]);
    for (int index = 1; index < inputs.size(); index++) {
      PolicyInput input = inputs.get(index);
      int axis = shape.rowNames().indexOf(input.source()) - shape.drivenOffset();
      if (input.period() == 0 && axis >= 0 && axis < shape.dimension()) {
        schedule.coefficients()[schedule.place(axis, 0)] =
            (float) (rate / gain * (goal.get(axis) - input.mean()));
        schedule.coefficients()[schedule.place(shape.dimension() + index - 1, 0)] =
            (float) (-rate / gain / input.factor());
      }
    }
    for (int axis = 0; axis < shape.dimension(); axis++) {
      for (int term = 0; term <= Math.min(degree, 1); term++) {
        double random = 2 * Keys.uniform(Keys.child(Keys.child(key, -1 - term), axis)) - 1;
        schedule.coefficients()[schedule.place(axis, term)] += (float) (push * random);
      }
    }
    return new Policy(inputs, stack, schedule, new ControlRule(gain, threshold, objective.limit()));
  }

  Scales withControl(double other) {
    return new Scales(problem, time, extents, other, goal);
  }

  /** The scales of the path that a rollout took last, under controls of this size. */
  Scales along(Rollout rollout, double strength) {
    double horizon = time.at(time.steps());
    List<Extent> seen = new ArrayList<>();
    for (int column = 0; column < extents.size(); column++) {
      List<double[]> path = new ArrayList<>();
      for (int step = 0; step <= time.steps(); step++) {
        path.add(rollout.rows(step)[column]);
      }
      seen.add(Extent.of(path).atLeast(Extent.of(path.subList(0, 1)).spread()));
    }
    return new Scales(
        problem, time, widened(seen, problem.shape(), strength * horizon, horizon), strength, goal);
  }

  /**
   * Gives every column a spread. An axis that hardly varies would else be magnified without bound.
   *
   * @param travel stands in for that of a driven state that is constant on every axis
   */
  private static List<Extent> widened(
      List<Extent> seen, Shape shape, double travel, double horizon) {
    List<Extent> extents = new ArrayList<>();
    for (int column = 0; column < seen.size(); column++) {
      boolean isTrait = column >= shape.width();
      int first = isTrait ? column : column - column % shape.dimension();
      double ifConstant = isTrait ? 1 : column < shape.drivenOffset() ? travel * horizon : travel;
      double widest =
          seen.subList(first, isTrait ? column + 1 : first + shape.dimension()).stream()
              .filter(extent -> extent.spread() > CONSTANT * Math.abs(extent.mean()))
              .mapToDouble(Extent::spread)
              .max()
              .orElse(ifConstant);
      extents.add(seen.get(column).atLeast(NARROWEST * widest));
    }
    return extents;
  }

  private List<PolicyInput> inputs() {
    Domain domain = problem.domain();
    List<PolicyInput> inputs = new ArrayList<>();
    inputs.add(PolicyInput.time(time.at(time.steps())));
    List<String> names = problem.shape().rowNames();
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
}
