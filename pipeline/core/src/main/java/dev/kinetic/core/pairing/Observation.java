package dev.kinetic.core.pairing;

import java.io.Serializable;
import java.util.List;

/**
 * The population at the start of a step.
 *
 * @param mean of the driven state
 * @param variance the driven state's mean squared distance from its mean
 * @param outside in first order, the agents with a coordinate outside [−1, 1]
 * @param counts those of each of {@link Sampling#histograms()}, where they are due
 * @param tracks the tracked agents, where they are due
 * @param pairsOutOfRange pairs outside the controller's fitted range; a leg's first step has them
 */
public record Observation(
    int step,
    List<Double> mean,
    double variance,
    double runningCost,
    int outside,
    List<int[]> counts,
    List<Track> tracks,
    long pairsOutOfRange)
    implements Serializable {

  /** One agent's position and then its velocity, on the first axes. */
  public record Track(int step, int agent, List<Double> state) implements Serializable {}
}
