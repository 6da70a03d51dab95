package dev.kinetic.core.population;

import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.numeric.Keys;
import java.util.List;

/** Uniform on a box. */
final class Uniform implements Distribution {
  private static final long serialVersionUID = 1L;

  private final Interval firstAxis;
  private final double[] lower;
  private final double[] length;

  Uniform(List<Interval> box) {
    firstAxis = box.get(0);
    lower = box.stream().mapToDouble(Interval::lower).toArray();
    length = box.stream().mapToDouble(Interval::length).toArray();
  }

  @Override
  public int dimension() {
    return lower.length;
  }

  @Override
  public void draw(long key, double[] out, int offset) {
    for (int axis = 0; axis < lower.length; axis++) {
      out[offset + axis] = lower[axis] + length[axis] * Keys.uniform(Keys.child(key, axis));
    }
  }

  @Override
  public double cumulative(double x) {
    if (x >= firstAxis.upper()) {
      return 1;
    }
    return x <= lower[0] ? 0 : (x - lower[0]) / length[0];
  }

  @Override
  public Interval support() {
    return firstAxis;
  }
}
