package dev.kinetic.core.pairing;

import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.problem.Surroundings;

/**
 * The count, mean and squared deviation of some driven states, followed by plain sums, as a stretch
 * of a flat array. Parts are merged by the formula of Chan, Golub and LeVeque (1979), which stays
 * exact when the variance is far under the squared mean.
 */
final class Moments {
  static final int COUNT = 0;
  static final int DEVIATION = 1;
  static final int MEAN = 2;

  /** The plain sums, counted from {@link #sums}. Those of {@link Surroundings} come last. */
  static final int EFFORT = 0;

  static final int CONTROLLED = 1;
  static final int SURROUNDINGS = 2;

  private Moments() {}

  static int sums(int dimension) {
    return MEAN + dimension;
  }

  static int length(Problem problem) {
    return sums(problem.shape().dimension()) + SURROUNDINGS + Surroundings.sumCount(problem);
  }

  static void addSums(double[] total, double[] part, int from, int dimension) {
    for (int at = sums(dimension); at < total.length; at++) {
      total[at] += part[from + at];
    }
  }

  static void merge(double[] total, int at, double[] part, int from, int dimension) {
    double before = total[at + COUNT];
    double share = part[from + COUNT] / (before + part[from + COUNT]);
    double squaredShift = 0;
    for (int axis = MEAN; axis < MEAN + dimension; axis++) {
      double shift = part[from + axis] - total[at + axis];
      total[at + axis] += share * shift;
      squaredShift += shift * shift;
    }
    total[at + COUNT] += part[from + COUNT];
    total[at + DEVIATION] += part[from + DEVIATION] + before * share * squaredShift;
  }
}
