package dev.kinetic.core.pairing;

import java.io.Serializable;

/** The variance of some agents' positions or velocities, and the part that lies within islands. */
final class Spread implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A variance under this share of the squared mean is only rounding. */
  private static final double ROUNDING = 1e-26;

  private final int dimension;
  private final double[] moments;
  private double withinIslands;

  Spread(int dimension) {
    this.dimension = dimension;
    moments = new double[Moments.sums(dimension)];
  }

  /** Adds the {@link Moments} of a block, to a spread that holds only its island. */
  void addBlock(double[] block, int from) {
    Moments.merge(moments, 0, block, from, dimension);
    withinIslands = moments[Moments.DEVIATION];
  }

  /** Adds whole islands. */
  void add(Spread other) {
    Moments.merge(moments, 0, other.moments, 0, dimension);
    withinIslands += other.withinIslands;
  }

  double shareBetweenIslands() {
    double rounding = Double.MIN_NORMAL;
    for (int axis = Moments.MEAN; axis < moments.length; axis++) {
      rounding += ROUNDING * moments[Moments.COUNT] * moments[axis] * moments[axis];
    }
    return (moments[Moments.DEVIATION] - withinIslands) / (moments[Moments.DEVIATION] + rounding);
  }
}
