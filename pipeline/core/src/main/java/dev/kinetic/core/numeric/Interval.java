package dev.kinetic.core.numeric;

import dev.kinetic.core.InputException;
import java.io.Serializable;

/** A closed, finite range of numbers. It may be a single point. */
public record Interval(double lower, double upper) implements Serializable {
  public Interval {
    if (!(lower <= upper && Double.isFinite(upper - lower))) {
      throw new InputException("[" + lower + ", " + upper + "] is not a finite, rising range");
    }
  }

  public double length() {
    return upper - lower;
  }

  public boolean contains(double value) {
    return lower <= value && value <= upper;
  }
}
