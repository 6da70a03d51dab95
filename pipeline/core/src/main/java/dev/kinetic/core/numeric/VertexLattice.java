package dev.kinetic.core.numeric;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Weighted points that cover the unit cube evenly and include its corners: a rank-1 lattice whose
 * point at the origin is shared among the corners (a vertex-modified lattice rule). Along each axis
 * it is the trapezoidal rule. Where the corners would be over half of the points, a balanced
 * fraction of them stands for all.
 */
public final class VertexLattice {
  private final int corners;
  private final int period;
  private final int[] generator;
  private final int[] cornerMasks;

  /** Takes a time of axes × points². There are at least two points. */
  public VertexLattice(int axes, int points) {
    corners = Math.min(1 << Math.min(axes, 30), Math.max(2, Integer.highestOneBit(points / 2)));
    period = points - corners + 1;
    generator = generator(axes, period);
    // Masks of odd weight give a fractional factorial design that holds each corner's opposite.
    cornerMasks =
        IntStream.range(1, corners)
            .filter(mask -> Integer.bitCount(mask) % 2 == 1)
            .boxed()
            .sorted(Comparator.comparingInt(Integer::bitCount))
            .mapToInt(Integer::intValue)
            .toArray();
  }

  /** From 0 to 1. The corners come first, and the rest rise along the first axis. */
  public double coordinate(int point, int axis) {
    if (point < corners) {
      return Integer.bitCount(point & cornerMasks[axis % cornerMasks.length]) % 2;
    }
    return (double) ((point - corners + 1L) * generator[axis] % period) / period;
  }

  public double weight(int point) {
    return 1.0 / period / (point < corners ? corners : 1);
  }

  /** Axis by axis, the stride with the least worst-case error for smooth functions. */
  private static int[] generator(int axes, int period) {
    int[] generator = new int[axes];
    double[] products = new double[period];
    Arrays.fill(products, 1);
    for (int axis = 0; axis < axes; axis++) {
      generator[axis] = axis == 0 ? 1 : bestStride(products);
      for (int point = 0; point < period; point++) {
        products[point] *= kernel(point, generator[axis], period);
      }
    }
    return generator;
  }

  private static int bestStride(double[] products) {
    int period = products.length;
    int best = 1;
    double least = Double.POSITIVE_INFINITY;
    for (int stride = 1; stride <= period / 2; stride++) {
      if (BigInteger.valueOf(stride).gcd(BigInteger.valueOf(period)).intValue() == 1) {
        double error = 0;
        for (int point = 0; point < period; point++) {
          error += products[point] * kernel(point, stride, period);
        }
        best = error < least ? stride : best;
        least = Math.min(least, error);
      }
    }
    return best;
  }

  /** One plus the second Bernoulli polynomial. */
  private static double kernel(long point, int stride, int period) {
    double x = (double) (point * stride % period) / period;
    return 1 + x * x - x + 1.0 / 6;
  }
}
