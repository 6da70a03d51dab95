package dev.kinetic.spark.train;

import dev.kinetic.core.learning.DecayingRate;
import org.nd4j.linalg.schedule.ISchedule;

/** A learning rate in the form that DL4J takes. */
record RateSchedule(DecayingRate rate) implements ISchedule {
  @Override
  public double valueAt(int iteration, int epoch) {
    return rate.at(iteration);
  }

  @Override
  public RateSchedule clone() {
    return this;
  }
}
