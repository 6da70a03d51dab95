package dev.kinetic.core.meanfield;

import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;

/**
 * One step's noise: each node spreads its mass by a normal law whose variance, Δt·noise², is that
 * of the node itself. So it is Itô's, ½·∂ₓₓ(noise²·f), and it is stable at any time step.
 */
final class Diffusion {
  /** In cells². A sampled bell misses a variance above this by less than 10⁻⁴. */
  private static final double NARROWEST_BELL = 2.0 / 3;

  private static final double DEVIATIONS_KEPT = 6;

  private final Grid grid;
  private final TimeGrid time;
  private final Field squaredNoise;
  private final boolean seesPartner;
  private final double[] squares;

  /** By node: the variance in cells², and the shares that go to the nodes around it. */
  private final double[] variances;

  private final double[][] shares;

  /** The nodes with a margin at both ends, and the node that each place stands for. */
  private double[] unrolled = new double[0];

  private int[] nodeAt = new int[0];
  private int margin = -1;

  Diffusion(Problem problem, NodeTerms nodes) {
    grid = nodes.grid;
    time = nodes.time;
    NodePairs.Quantity noise = Field.quantity(problem.noise(), 0);
    NodePairs squared =
        new NodePairs(
            nodes,
            pairs -> Arrays.stream(noise.of(pairs), 0, pairs.size).map(s -> s * s).toArray());
    seesPartner = problem.noise().seesPartner();
    squaredNoise = Field.of(squared, problem.noise(), seesPartner);
    squares = new double[grid.nodes()];
    variances = new double[grid.nodes()];
    Arrays.fill(variances, Double.NaN);
    shares = new double[grid.nodes()][];
  }

  /** By node, the mean of noise² over these partners. The next call overwrites it. */
  double[] squaredNoise(int step, double[] partners) {
    Arrays.fill(squares, 0);
    squaredNoise.addMean(step, partners, squares);
    return squares;
  }

  /** Spreads {@code landed} in place, in a step that began with the masses {@code partners}. */
  void spread(int step, double[] partners, double[] landed) {
    prepare(step, partners);
    Arrays.fill(unrolled, 0);
    for (int node = 0; node < landed.length; node++) {
      double[] share = shares[node];
      int first = margin + node - share.length / 2;
      // The tails would else sink into subnormal numbers, on which a processor is slow.
      double mass = landed[node] > Field.NEGLIGIBLE_MASS ? landed[node] : 0;
      for (int k = 0; k < share.length; k++) {
        unrolled[first + k] += mass * share[k];
      }
    }
    Arrays.fill(landed, 0);
    for (int place = 0; place < unrolled.length; place++) {
      landed[nodeAt[place]] += unrolled[place];
    }
    grid.joinEnds(landed);
  }

  /** The transpose of {@link #spread}: replaces each value by its mean over the node's noise. */
  void expect(int step, double[] partners, double[] values) {
    prepare(step, partners);
    for (int place = 0; place < unrolled.length; place++) {
      unrolled[place] = values[nodeAt[place]];
    }
    for (int node = 0; node < values.length; node++) {
      double[] share = shares[node];
      int first = margin + node - share.length / 2;
      double sum = 0;
      for (int k = 0; k < share.length; k++) {
        sum += share[k] * unrolled[first + k];
      }
      values[node] = sum;
    }
    grid.joinEnds(values);
  }

  /**
   * Follows {@link #expect}, and adds what mass at each node costs the others through their noise.
   * More variance changes an expected value by half of its expected curvature.
   */
  void addInfluence(int step, double[] partners, double[] landings, double[] out) {
    if (!seesPartner) {
      return;
    }
    double[] weights = new double[out.length];
    grid.transport(partners, landings, weights);
    for (int node = 0; node < out.length; node++) {
      double[] share = shares[node];
      int half = share.length / 2;
      double curvature = 0;
      for (int k = 1 - half; k < half; k++) {
        int at = margin + node + k;
        double second = unrolled[at - 1] - 2 * unrolled[at] + unrolled[at + 1];
        curvature += (half == 1 ? 1 : share[half + k]) * second;
      }
      weights[node] *= curvature / 2 * cellsPerNoise(step);
    }
    squaredNoise.addInfluence(step, weights, out);
  }

  private double cellsPerNoise(int step) {
    return time.dt(step) / (grid.spacing() * grid.spacing());
  }

  private void prepare(int step, double[] partners) {
    squaredNoise(step, partners);
    // A bell twice as wide as the grid is as flat on it as any wider one.
    double widest = 4.0 * grid.cells() * grid.cells();
    double scale = cellsPerNoise(step);
    int reach = margin;
    for (int node = 0; node < squares.length; node++) {
      double variance = Math.min(widest, scale * squares[node]);
      if (variance != variances[node]) {
        variances[node] = variance;
        boolean isAsBefore = node > 0 && variance == variances[node - 1];
        shares[node] = isAsBefore ? shares[node - 1] : bell(variance);
        reach = Math.max(reach, shares[node].length / 2);
      }
    }
    if (reach > margin) {
      margin = reach;
      unrolled = new double[grid.nodes() + 2 * margin];
      nodeAt = new int[unrolled.length];
      Arrays.setAll(nodeAt, place -> grid.fold(place - margin));
    }
  }

  /** Shares of an odd count of nodes, which sum to 1 and have this variance. */
  private static double[] bell(double variance) {
    if (variance <= NARROWEST_BELL) {
      return new double[] {variance / 2, 1 - variance, variance / 2};
    }
    int half = (int) Math.ceil(DEVIATIONS_KEPT * Math.sqrt(variance));
    double[] bell = new double[2 * half + 1];
    double fall = StrictMath.exp(-0.5 / variance);
    double ratio = fall;
    double sum = 1;
    bell[half] = 1;
    for (int k = 1; k <= half; k++) {
      bell[half + k] = bell[half + k - 1] * ratio;
      bell[half - k] = bell[half + k];
      sum += 2 * bell[half + k];
      ratio *= fall * fall;
    }
    for (int k = 0; k < bell.length; k++) {
      bell[k] /= sum;
    }
    return bell;
  }
}
