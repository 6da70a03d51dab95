package dev.kinetic.core.pairing;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import dev.kinetic.core.numeric.Times;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A simulation's time steps.
 *
 * @param steps at least 1
 * @param lengths one length for all steps, or one for each
 * @param epsilon the strength of an interaction, which a pair has with probability dt/epsilon; 0
 *     makes it each step's own dt
 */
@Stable
public record TimeGrid(int steps, List<Double> lengths, double epsilon) implements Serializable {
  /**
   * Checks the components.
   *
   * @throws InputException unless every length is finite, positive and at most a set epsilon
   */
  public TimeGrid {
    lengths = new StepLengths(lengths);
    if (steps < 1 || (lengths.size() != 1 && lengths.size() != steps)) {
      throw new InputException(steps + " steps do not fit a list of " + lengths.size() + " dt");
    }
    for (double dt : lengths) {
      if (!(dt > 0 && Double.isFinite(dt))) {
        throw new InputException("dt must be positive, not " + dt);
      }
      if (epsilon != 0 && !(epsilon >= dt && Double.isFinite(epsilon))) {
        throw new InputException("epsilon is " + epsilon + ", but must be at least dt = " + dt);
      }
    }
  }

  /** Equal steps in which every pair interacts. */
  public static TimeGrid of(int steps, double dt) {
    return new TimeGrid(steps, List.of(dt), 0);
  }

  /** The length of a step, counted from 0. The last length goes on past the end. */
  public double dt(int step) {
    return lengths.get(Math.min(step, lengths.size() - 1));
  }

  /** The time step that the controller and the interaction see. */
  public double strength(int step) {
    return epsilon == 0 ? dt(step) : epsilon;
  }

  /** The {@link #strength} of the step that is under way at a time. */
  @Internal
  public double strengthAt(double time) {
    return strength((int) IntStream.range(1, lengths.size()).filter(k -> at(k) <= time).count());
  }

  /** The time at the start of a step, counted from 0. Three steps of 0.3 end at exactly 0.9. */
  public double at(int step) {
    return lengths.size() == 1
        ? Times.after(0, step, dt(0))
        : ((StepLengths) lengths).sumBefore(step);
  }

  /** The time at the start of every step, and at the end of the last. */
  public double[] times() {
    return IntStream.rangeClosed(0, steps).mapToDouble(this::at).toArray();
  }
}
