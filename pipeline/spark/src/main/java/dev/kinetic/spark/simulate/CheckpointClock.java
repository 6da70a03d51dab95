package dev.kinetic.spark.simulate;

/** Foresees the step at which the next checkpoint is due, so that no long leg runs past it. */
final class CheckpointClock {
  private final double interval;
  private long lastSaved = System.nanoTime();
  private double secondsPerStep;

  CheckpointClock(double intervalSeconds) {
    interval = intervalSeconds;
  }

  /** The steps that are left, at the pace of the last leg. */
  double stepsLeft() {
    return isDue() ? 0 : (interval - secondsSince(lastSaved)) / secondsPerStep;
  }

  boolean isDue() {
    return secondsSince(lastSaved) >= interval;
  }

  void noteLeg(long startNanos, int steps) {
    secondsPerStep = secondsSince(startNanos) / steps;
  }

  void noteCheckpoint() {
    lastSaved = System.nanoTime();
  }

  static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}
