package dev.kinetic.core.numeric;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Stable;
import java.io.Serializable;

/** A closed, finite range of numbers. It may be a single point. */
@Stable
public record Interval(double lower, double upper) implements Serializable {
  /** Throws {@link InputException} unless the ends are finite and in order. */
  public Interval {
    if (!(lower <= upper && Double.isFinite(upper - lower))) {
      throw new InputException("[" + lower + ", " + upper + "] is not a finite, rising range");
    }
  }

  /** The upper end minus the lower one. */
  public double length() {
    return upper - lower;
  }

  /** Whether a value lies in the range, its ends included. NaN does not. */
  public boolean contains(double value) {
    return lower <= value && value <= upper;
  }
}
