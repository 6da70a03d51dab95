package dev.kinetic.spark.calibrate;

import java.io.Serializable;

/**
 * The agents that were seen at one time.
 *
 * @param dt the time to the next frame, or NaN if no agent here is in it
 * @param rows their states and traits, by column and then by agent
 * @param rates what the model must explain, by axis and then by agent: the change of the driven
 *     state over dt, divided by dt. It is NaN for an agent that is only a partner of the others.
 */
@SuppressWarnings("ArrayRecordComponent")
record Frame(double time, double dt, String[] ids, double[][] rows, double[][] rates)
    implements Serializable {
  int agents() {
    return ids.length;
  }

  boolean hasRate(int agent) {
    return !Double.isNaN(rates[0][agent]);
  }

  /** How many agents have a rate. */
  int steps() {
    int steps = 0;
    for (int agent = 0; agent < agents(); agent++) {
      steps += hasRate(agent) ? 1 : 0;
    }
    return steps;
  }
}
