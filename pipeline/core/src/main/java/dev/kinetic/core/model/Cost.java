package dev.kinetic.core.model;

import dev.kinetic.core.InputException;
import java.io.Serializable;
import java.util.List;

/**
 * What an agent pays a step: |driven state − target|² + controlWeight·|u|².
 *
 * @param target one value a dimension, or empty for consensus, where the target is the mean
 */
public record Cost(List<Double> target, double controlWeight) implements Serializable {
  public Cost {
    target = List.copyOf(target);
    if (!(controlWeight > 0 && Double.isFinite(controlWeight))) {
      throw new InputException("the control weight must be positive, not " + controlWeight);
    }
    if (!target.stream().allMatch(Double::isFinite)) {
      throw new InputException("the target must be finite, not " + target);
    }
  }

  public static Cost consensus(double controlWeight) {
    return new Cost(List.of(), controlWeight);
  }

  public boolean isConsensus() {
    return target.isEmpty();
  }

  void requireDimension(int dimension) {
    if (!isConsensus() && target.size() != dimension) {
      throw new InputException(
          "the target has " + target.size() + " values, but the dimension is " + dimension);
    }
  }
}
