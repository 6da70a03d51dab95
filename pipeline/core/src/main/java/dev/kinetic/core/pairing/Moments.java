package dev.kinetic.core.pairing;

import java.io.Serializable;

/**
 * The count, mean and squared deviation of some agents' positions or velocities. Parts are merged
 * by the formula of Chan, Golub and LeVeque (1979), which stays exact when the variance is far
 * under the squared mean.
 */
final class Moments implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A variance under this share of the squared mean is only rounding. */
  private static final double ROUNDING = 1e-26;

  final double[] mean;
  int count;
  double deviation;

  /** The part of the deviation that lies between the islands' means. */
  private double between;

  /** Those of one island. */
  Moments(int count, double[] mean, double deviation) {
    this.count = count;
    this.mean = mean;
    this.deviation = deviation;
  }

  /** Takes in other islands. */
  void add(Moments other) {
    double share = other.count / ((double) count + other.count);
    double squaredShift = 0;
    for (int axis = 0; axis < mean.length; axis++) {
      double shift = other.mean[axis] - mean[axis];
      mean[axis] += share * shift;
      squaredShift += shift * shift;
    }
    deviation += other.deviation + count * share * squaredShift;
    between += other.between + count * share * squaredShift;
    count += other.count;
  }

  double shareBetweenIslands() {
    double rounding = Double.MIN_NORMAL;
    for (double value : mean) {
      rounding += ROUNDING * count * value * value;
    }
    return between / (deviation + rounding);
  }
}
