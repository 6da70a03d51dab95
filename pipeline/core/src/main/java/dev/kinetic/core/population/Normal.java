package dev.kinetic.core.population;

import dev.kinetic.core.InputException;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.numeric.Keys;
import java.util.List;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Independent normal coordinates. */
final class Normal implements Distribution {
  private static final long serialVersionUID = 1L;
  private static final double DEVIATIONS_IN_SUPPORT = 8;

  private final double[] mean;
  private final double[] deviation;

  Normal(List<Double> means, List<Double> deviations) {
    if (means.size() != deviations.size()) {
      throw new InputException(
          means.size() + " means do not fit " + deviations.size() + " standard deviations");
    }
    if (!deviations.stream().allMatch(value -> value >= 0)) {
      throw new InputException("a standard deviation cannot be negative: " + deviations);
    }
    mean = means.stream().mapToDouble(Double::doubleValue).toArray();
    deviation = deviations.stream().mapToDouble(Double::doubleValue).toArray();
  }

  @Override
  public int dimension() {
    return mean.length;
  }

  @Override
  public void draw(long key, double[] out, int offset) {
    int[] drawn = {0};
    var ziggurat = ZigguratSampler.NormalizedGaussian.of(() -> Keys.child(key, drawn[0]++));
    for (int axis = 0; axis < mean.length; axis++) {
      out[offset + axis] = mean[axis] + deviation[axis] * ziggurat.sample();
    }
  }

  @Override
  public double cumulative(double x) {
    if (deviation[0] == 0) {
      return x >= mean[0] ? 1 : 0;
    }
    double z = (x - mean[0]) / deviation[0];
    if (Math.abs(z) >= DEVIATIONS_IN_SUPPORT) {
      return z < 0 ? 0 : 1;
    }
    // Marsaglia (2004): Φ(z) = 1/2 + φ(z)·(z + z³/3 + z⁵/(3·5) + …), to 10⁻¹⁵.
    double sum = 0;
    double term = z;
    for (int odd = 3; sum + term != sum; odd += 2) {
      sum += term;
      term *= z * z / odd;
    }
    double probability = 0.5 + sum * StrictMath.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    return Math.min(1, Math.max(0, probability));
  }

  @Override
  public Interval support() {
    double reach = DEVIATIONS_IN_SUPPORT * deviation[0];
    return new Interval(mean[0] - reach, mean[0] + reach);
  }
}
