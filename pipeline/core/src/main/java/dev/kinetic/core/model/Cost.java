package dev.kinetic.core.model;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import java.io.Serializable;
import java.util.List;

/**
 * What an agent pays a step: |driven state − target|² + controlWeight·|u|².
 *
 * @param target one value a dimension, or empty for consensus, where the target is the mean
 */
@Stable
public record Cost(List<Double> target, double controlWeight) implements Serializable {
  /** Throws {@link InputException} unless the weight is positive and all is finite. */
  public Cost {
    target = List.copyOf(target);
    if (!(controlWeight > 0 && Double.isFinite(controlWeight))) {
      throw new InputException("the control weight must be positive, not " + controlWeight);
    }
    if (!target.stream().allMatch(Double::isFinite)) {
      throw new InputException("the target must be finite, not " + target);
    }
  }

  /** The cost whose goal is the mean, wherever that lies. */
  public static Cost consensus(double controlWeight) {
    return new Cost(List.of(), controlWeight);
  }

  /** Whether there is no target. */
  public boolean isConsensus() {
    return target.isEmpty();
  }

  /** The goal ȳ of a pair on one axis: the target, or else the midpoint of its driven states. */
  @Internal
  public double goal(int axis, double own, double other) {
    return isConsensus() ? 0.5 * (own + other) : target.get(axis);
  }

  /** A pair's |y − ȳ|² + |y* − ȳ|², for a state that ends with (y, y*). */
  @Internal
  public double pairDistance(int dimension, double[] state) {
    double sum = 0;
    for (int axis = 0; axis < dimension; axis++) {
      double own = state[state.length - 2 * dimension + axis];
      double other = state[state.length - dimension + axis];
      double goal = goal(axis, own, other);
      sum += (own - goal) * (own - goal) + (other - goal) * (other - goal);
    }
    return sum;
  }

  /** A population's mean of |y − ȳ|², from the moments of its driven state. */
  @Internal
  public double meanSquaredDistance(List<Double> mean, double variance) {
    double sum = variance;
    for (int axis = 0; axis < target.size(); axis++) {
      double miss = mean.get(axis) - target.get(axis);
      sum += miss * miss;
    }
    return sum;
  }

  /** Writes the pair's cost as s'Qs + u'Ru to matrices of zeros. The driven states come last. */
  void weigh(double[][] q, double[][] r) {
    int both = r.length;
    int driven = q.length - both;
    for (int i = 0; i < both; i++) {
      r[i][i] = controlWeight;
      q[driven + i][driven + i] = isConsensus() ? 0.5 : 1;
      q[driven + i][driven + (i + both / 2) % both] = isConsensus() ? -0.5 : 0;
    }
  }

  void requireDimension(int dimension) {
    if (!isConsensus() && target.size() != dimension) {
      throw new InputException(
          "the target has " + target.size() + " values, but the dimension is " + dimension);
    }
  }
}
