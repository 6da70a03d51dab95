package dev.kinetic.core.learning;

import java.io.Serializable;

/** A learning rate that warms up, and then falls to zero as the square of the steps left. */
public record DecayingRate(double peak, int steps) implements Serializable {
  private static final int WARM_UP_STEPS = 100;

  /** The rate of a step, counted from 0. */
  public double at(int step) {
    double warmth = Math.min(1, (step + 1.0) / Math.min(WARM_UP_STEPS, steps / 10.0));
    double left = 1 - (double) step / steps;
    return peak * warmth * left * left;
  }
}
