package dev.kinetic.core.population;

import dev.kinetic.core.Stable;
import dev.kinetic.core.numeric.Interval;
import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A law of random vectors. A draw depends on its key alone. Immutable. */
@Stable
public sealed interface Distribution extends Serializable
    permits Uniform, Normal, Mixture, Joint, TabulatedDensity {

  /** The count of coordinates in a draw. */
  int dimension();

  /** Writes the draw that belongs to {@code key} to {@code out}, from {@code offset} on. */
  void draw(long key, double[] out, int offset);

  /**
   * The probability that the first coordinate is at most x. Differences of it give a grid's cells
   * their exact masses, also where the density jumps.
   */
  double cumulative(double x);

  /** A range that holds the first coordinate, but for a probability under 10⁻¹⁴. */
  Interval support();

  /** Uniform on a box, given as one range an axis. */
  static Distribution uniform(List<Interval> box) {
    return new Uniform(box);
  }

  /** Independent normal coordinates, with one mean and one standard deviation an axis. */
  static Distribution normal(List<Double> means, List<Double> deviations) {
    return new Normal(means, deviations);
  }

  /** A draw from one of the parts, chosen in proportion to its weight. */
  static Distribution mixture(List<Distribution> parts, List<Double> weights) {
    return new Mixture(parts, weights);
  }

  /** The coordinates of one law, followed by those of an independent one. */
  static Distribution joint(Distribution first, Distribution second) {
    return new Joint(first, second);
  }

  /** The law on a range whose density is proportional to a function that is nowhere negative. */
  static Distribution withDensity(DoubleUnaryOperator density, Interval range) {
    return new TabulatedDensity(density, range);
  }
}
