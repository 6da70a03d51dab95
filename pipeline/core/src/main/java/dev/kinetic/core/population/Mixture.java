package dev.kinetic.core.population;

import dev.kinetic.core.InputException;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.numeric.Keys;
import java.util.List;

/** A draw from one of several laws. All coordinates of a draw come from the same one. */
final class Mixture implements Distribution {
  private static final long serialVersionUID = 1L;

  private final Distribution[] parts;
  private final double[] shares;

  Mixture(List<Distribution> parts, List<Double> weights) {
    if (parts.isEmpty() || parts.size() != weights.size()) {
      throw new InputException("a mixture needs at least one part, and a weight for each");
    }
    if (parts.stream().mapToInt(Distribution::dimension).distinct().count() > 1) {
      throw new InputException("the parts of a mixture must have the same dimension");
    }
    double total = weights.stream().reduce(0.0, Double::sum);
    if (!(Double.isFinite(total) && weights.stream().allMatch(weight -> weight > 0))) {
      throw new InputException("the weights of a mixture must be positive, not " + weights);
    }
    this.parts = parts.toArray(Distribution[]::new);
    shares = weights.stream().mapToDouble(weight -> weight / total).toArray();
  }

  @Override
  public int dimension() {
    return parts[0].dimension();
  }

  @Override
  public void draw(long key, double[] out, int offset) {
    double rest = Keys.uniform(Keys.child(key, 0));
    int part = 0;
    while (part < parts.length - 1 && rest >= shares[part]) {
      rest -= shares[part++];
    }
    parts[part].draw(Keys.child(key, 1), out, offset);
  }

  @Override
  public double cumulative(double x) {
    double sum = 0;
    for (int part = 0; part < parts.length; part++) {
      sum += shares[part] * parts[part].cumulative(x);
    }
    return sum;
  }

  @Override
  public Interval support() {
    double lower = Double.POSITIVE_INFINITY;
    double upper = Double.NEGATIVE_INFINITY;
    for (Distribution part : parts) {
      lower = Math.min(lower, part.support().lower());
      upper = Math.max(upper, part.support().upper());
    }
    return new Interval(lower, upper);
  }
}
