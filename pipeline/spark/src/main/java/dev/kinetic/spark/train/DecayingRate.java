package dev.kinetic.spark.train;

import org.nd4j.linalg.schedule.ISchedule;

/** A learning rate that warms up, and then falls to zero as the square of the steps left. */
record DecayingRate(double peak, int steps) implements ISchedule {
  private static final int WARM_UP_STEPS = 100;

  @Override
  public double valueAt(int iteration, int epoch) {
    double warmth = Math.min(1, (iteration + 1.0) / Math.min(WARM_UP_STEPS, steps / 10.0));
    double left = 1 - (double) iteration / steps;
    return peak * warmth * left * left;
  }

  @Override
  public DecayingRate clone() {
    return this;
  }
}
