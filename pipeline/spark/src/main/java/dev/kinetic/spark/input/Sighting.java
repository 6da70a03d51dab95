package dev.kinetic.spark.input;

/**
 * One agent in one frame, with what its next frames tell of it.
 *
 * @param row its state and traits. A velocity is NaN if there is no next position to give it.
 * @param dt the time until the agent's next frame, or NaN if it is not in that
 * @param rate the change of its driven state over that time, divided by it, or NaN
 */
@SuppressWarnings("ArrayRecordComponent")
record Sighting(String id, double frame, double[] row, double dt, double[] rate) {
  boolean hasState() {
    for (double number : row) {
      if (Double.isNaN(number)) {
        return false;
      }
    }
    return true;
  }

  boolean hasRate() {
    return !Double.isNaN(rate[0]);
  }
}
