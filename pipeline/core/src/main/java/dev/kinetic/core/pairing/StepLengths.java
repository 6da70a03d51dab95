package dev.kinetic.core.pairing;

import dev.kinetic.core.numeric.Times;
import java.io.Serializable;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** An immutable list of time steps that knows their running sums, which every block asks for. */
final class StepLengths extends AbstractList<Double> implements RandomAccess, Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] lengths;
  private final double[] starts;

  StepLengths(List<Double> given) {
    lengths = given.stream().mapToDouble(Double::doubleValue).toArray();
    starts = Times.along(lengths);
  }

  @Override
  public Double get(int step) {
    return lengths[step];
  }

  @Override
  public int size() {
    return lengths.length;
  }

  double sumBefore(int step) {
    return starts[step];
  }
}
