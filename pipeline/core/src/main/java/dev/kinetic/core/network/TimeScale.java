package dev.kinetic.core.network;

import dev.kinetic.core.numeric.Interval;
import java.io.Serializable;
import java.util.List;

/**
 * The size of a network's outputs as a function of the time step: the exponential of a polynomial
 * in {@link #position}. Gains fall thirtyfold from Δt = 0.001 to 1, and a shallow network cannot
 * form that product with the state precisely.
 *
 * @param coefficients from the constant term up; with none, the scale is 1
 */
public record TimeScale(Interval range, List<Double> coefficients) implements Serializable {
  public TimeScale {
    coefficients = List.copyOf(coefficients);
  }

  /** The scale that is 1 at every time step. */
  public static TimeScale none(Interval range) {
    return new TimeScale(range, List.of());
  }

  /** The place of log Δt in the range, from −1 to 1. Steps outside it count as its ends. */
  public double position(double dt) {
    if (dt <= range.lower() || dt >= range.upper()) {
      return dt <= range.lower() ? -1 : 1;
    }
    double span = StrictMath.log(range.upper() / range.lower());
    return 2 * StrictMath.log(dt / range.lower()) / span - 1;
  }

  public double at(double dt) {
    double position = position(dt);
    double exponent = 0;
    for (int power = coefficients.size() - 1; power >= 0; power--) {
      exponent = exponent * position + coefficients.get(power);
    }
    return StrictMath.exp(exponent);
  }
}
