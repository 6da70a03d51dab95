package dev.kinetic.core.optimum;

import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.sample.AgentSample;
import dev.kinetic.core.sample.WeightedCloud;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;

/**
 * The optimum of one cloud, and the mean optima of clouds of a half and a quarter of its size.
 *
 * <p>An agent of a cloud never meets itself, so a small cloud escapes the price of crowding. That
 * bias goes as 1/(agents − 1), which Richardson's extrapolation removes.
 */
public record SizeSeries(int agents, CloudOptimum.Result full, double half, double quarter)
    implements Serializable {
  /** Solves up to seven clouds. A sample of no more agents than asked for is solved as it is. */
  public static SizeSeries solve(
      AgentSample sample,
      int wanted,
      long key,
      Function<WeightedCloud, CloudOptimum.Result> solver) {
    AgentSample.Balanced clouds = sample.balanced();
    int agents = Math.min(wanted, sample.size());
    CloudOptimum.Result full = solver.apply(clouds.pick(agents, key));
    double[] smaller = {full.cost(), full.cost()};
    for (int level = 0; level < smaller.length && agents < sample.size(); level++) {
      // As many agents again at each size, so that each mean is about as sure as the first cost.
      int count = 2 << level;
      smaller[level] = 0;
      for (int cloud = 0; cloud < count; cloud++) {
        WeightedCloud picked =
            clouds.pick(part(agents, count), Keys.child(key, count + cloud + 100L));
        smaller[level] += solver.apply(picked).cost() / count;
      }
    }
    return new SizeSeries(agents, full, smaller[0], smaller[1]);
  }

  /**
   * The optimum of a population of this size, which may be infinite. It is on the least-squares
   * line of the three sizes, which has half the noise of the line through the larger two.
   */
  public double extrapolated(double population) {
    double[] costs = {full.cost(), half, quarter};
    double[] biases = {bias(agents), bias(part(agents, 2)), bias(part(agents, 4))};
    double meanCost = Arrays.stream(costs).average().orElseThrow();
    double meanBias = Arrays.stream(biases).average().orElseThrow();
    double products = 0;
    double squares = 0;
    for (int size = 0; size < costs.length; size++) {
      products += (biases[size] - meanBias) * (costs[size] - meanCost);
      squares += (biases[size] - meanBias) * (biases[size] - meanBias);
    }
    return squares == 0 ? meanCost : meanCost + products / squares * (bias(population) - meanBias);
  }

  /** How far the lines through the larger and the smaller two sizes end apart. */
  public double bend(double population) {
    return line(agents, full.cost(), part(agents, 2), half, population)
        - line(part(agents, 2), half, part(agents, 4), quarter, population);
  }

  private static double bias(double agents) {
    return 1 / (agents - 1);
  }

  private static int part(int agents, int divisor) {
    return Math.max(2, agents / divisor);
  }

  private static double line(
      int more, double ofMore, int fewer, double ofFewer, double population) {
    double apart = bias(fewer) - bias(more);
    double beyond = bias(more) - bias(population);
    return more == fewer ? ofMore : ofMore + (ofMore - ofFewer) * beyond / apart;
  }
}
