package dev.kinetic.core.pairing;

import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import java.io.Serializable;
import java.util.List;

/**
 * The population at the start of a step.
 *
 * @param step the count of steps taken
 * @param mean of the driven state
 * @param variance the driven state's mean squared distance from its mean
 * @param runningCost the population's mean, with the price of the controls that this step applies
 * @param outside in first order, the agents with a coordinate outside [−1, 1]
 * @param counts those of each of {@link Sampling#histograms()}, where they are due
 * @param tracks the tracked agents, where they are due
 * @param pairsOutOfRange pairs outside the controller's fitted range; those of several steps may be
 *     given with the first of them
 * @param readings what the problem asks for beyond these
 */
@Stable
public record Observation(
    int step,
    List<Double> mean,
    double variance,
    double runningCost,
    int outside,
    List<int[]> counts,
    List<Track> tracks,
    long pairsOutOfRange,
    Readings readings)
    implements Serializable {
  /** An observation with no further readings. */
  public Observation(
      int step,
      List<Double> mean,
      double variance,
      double runningCost,
      int outside,
      List<int[]> counts,
      List<Track> tracks,
      long pairsOutOfRange) {
    this(
        step,
        mean,
        variance,
        runningCost,
        outside,
        counts,
        tracks,
        pairsOutOfRange,
        new Readings(0, 0, List.of()));
  }

  /** What this step adds to the cost. The last one moves nobody, and pays the terminal cost. */
  @Internal
  public double costIn(TimeGrid time) {
    return step < time.steps() ? time.dt(step) * runningCost : readings.terminalCost();
  }

  /**
   * Further means over the population.
   *
   * @param terminalCost 0 before the last step
   * @param controlledShare under an l1 price, the share of the agents whose control is not zero;
   *     else 0
   * @param observables in the order of the problem's names
   * @param controlEffort the part of the running cost that is the price of the controls
   * @param meanPosition in second order. An isotropic model in open space has it at step 0 alone:
   *     each step adds Δt times the mean velocity, which spares a tenth of the work.
   */
  public record Readings(
      double terminalCost,
      double controlledShare,
      List<Double> observables,
      double controlEffort,
      List<Double> meanPosition)
      implements Serializable {
    /** Readings with no effort and no mean position. */
    public Readings(double terminalCost, double controlledShare, List<Double> observables) {
      this(terminalCost, controlledShare, observables, 0, List.of());
    }
  }

  /** One agent's position and then its velocity, on the first axes, and then its traits. */
  public record Track(int step, int agent, List<Double> state) implements Serializable {}
}
