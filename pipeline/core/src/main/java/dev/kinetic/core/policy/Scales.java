package dev.kinetic.core.policy;

import dev.kinetic.core.network.InitialWeights;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Objective;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The sizes by which a policy's inputs and outputs are divided, so that one recipe serves all
 * units.
 *
 * @param inputs scaled, and without the time
 * @param control the size of a strong control, on one axis
 */
record Scales(
    Objective objective, TimeGrid time, List<PolicyInput> inputs, double control, LinearLaw law)
    implements Serializable {
  /** Of the gain schedule's polynomials. */
  private static final int DEGREE = 8;

  /** Scales some inputs to their extents in all members together. */
  static List<PolicyInput> standardised(List<PolicyInput> inputs, List<List<Extent>> members) {
    List<PolicyInput> scaled = new ArrayList<>();
    for (PolicyInput input : inputs) {
      int index = scaled.size();
      Extent extent = Extent.pooled(members.stream().map(one -> one.get(index)).toList());
      boolean isConstant = input.isFormula() && !extent.varies();
      double spread = isConstant ? Math.max(1, Math.abs(extent.mean())) : extent.spread();
      scaled.add(input.period() == 0 ? input.scaled(extent.mean(), 1 / spread) : input);
    }
    return scaled;
  }

  /**
   * A policy with random hidden layers, whose control is the linear law at a rate, and a push.
   *
   * @param push the most of a random control on each axis, as a share of a strong one. It is the
   *     same for all agents, and changes linearly with time.
   */
  Policy policy(List<Layer> hidden, double rate, double push, long key) {
    int dimension = law.levels().length;
    List<PolicyInput> all = new ArrayList<>(inputs);
    all.add(0, PolicyInput.time(time.at(time.steps())));
    double threshold = objective.l1() / (2 * objective.controlWeight());
    double gain = Math.max(Math.min(control, objective.limit()), threshold);
    LayerStack stack = InitialWeights.silent(all.size(), hidden, dimension, key);
    int rows = dimension + (int) inputs.stream().filter(PolicyInput::hasAxis).count();
    int degree = Math.min(DEGREE, time.steps() - 1);
    GainSchedule schedule = new GainSchedule(degree, new float[rows * (degree + 1)]);
    law.write(schedule, inputs, rate / gain);
    for (int axis = 0; axis < dimension; axis++) {
      for (int term = 0; term <= Math.min(degree, 1); term++) {
        double random = 2 * Keys.uniform(Keys.child(Keys.child(key, -1 - term), axis)) - 1;
        schedule.coefficients()[schedule.place(axis, term)] += (float) (push * random);
      }
    }
    return new Policy(all, stack, schedule, new ControlRule(gain, threshold, objective.limit()));
  }

  Scales with(List<PolicyInput> rescaled, double otherControl) {
    return new Scales(objective, time, rescaled, otherControl, law);
  }
}
