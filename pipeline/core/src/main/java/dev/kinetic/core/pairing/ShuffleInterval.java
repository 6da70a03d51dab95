package dev.kinetic.core.pairing;

import java.io.Serializable;

/**
 * The rounds from one shuffle to the next, which every agent spends on one island. Internal to
 * Kinetic.
 *
 * <p>Partners from one island are alike by as much as the islands have moved apart, and that is the
 * scheme's bias. The <em>F ratio</em> is the share of the variance that lies between islands, in
 * the velocities or the positions, as a multiple of the share after a random deal. It alone decides
 * how long an interval lasts, so every engine finds the same ones.
 *
 * @param length the count of rounds that is planned
 */
public record ShuffleInterval(int firstRound, int length) implements Serializable {
  /** Past this, fewer shuffles gain nothing. */
  public static final int MOST_ROUNDS = 64;

  private static final int MOST_GROWTH = 4;

  /** Intervals are planned to end at this ratio. */
  private static final double PLANNED_RATIO = 8;

  /** A round that ends beyond this ratio ends its interval, whatever was planned. */
  private static final double MOST_RATIO = 32;

  /** That of a simulation that starts at a step. Nothing is known yet, so it is one round. */
  public static ShuffleInterval first(Rounds rounds, int step) {
    return new ShuffleInterval(step / rounds.stepsPerRound(), 1);
  }

  /** The first step of the next interval. */
  public int end(Rounds rounds) {
    return (firstRound + length) * rounds.stepsPerRound();
  }

  /** This interval, ended at the first round of a leg in which the islands moved too far apart. */
  public ShuffleInterval cutShort(SimulationPlan plan, Tally seen) {
    Rounds rounds = plan.rounds();
    int last = Math.min(seen.leg().to(), plan.time().steps());
    for (int to = rounds.nextRound(seen.leg().from()); to <= last; to = rounds.nextRound(to)) {
      if (to < end(rounds) && !(ratio(rounds, seen, to) <= MOST_RATIO)) {
        return new ShuffleInterval(firstRound, to / rounds.stepsPerRound() - firstRound);
      }
    }
    return this;
  }

  /** The interval of the step that follows a leg of this one. */
  public ShuffleInterval after(SimulationPlan plan, Tally seen) {
    Rounds rounds = plan.rounds();
    if (seen.leg().to() < end(rounds)) {
      return this;
    }
    boolean mayWait = rounds.islandBits() > 0 || (rounds.inLockstep() && rounds.blocks() == 1);
    int next = mayWait ? nextLength(ratio(rounds, seen, end(rounds))) : 1;
    return new ShuffleInterval(firstRound + length, next);
  }

  /** Takes the ratio to grow exponentially, as it does under steady contraction. */
  private int nextLength(double ratio) {
    double growth =
        ratio <= 1 ? MOST_GROWTH : StrictMath.log(PLANNED_RATIO) / StrictMath.log(ratio);
    return Math.max(1, Math.min(MOST_ROUNDS, (int) (length * Math.min(MOST_GROWTH, growth))));
  }

  /** The F ratio at the last step before {@code to}. */
  private static double ratio(Rounds rounds, Tally seen, int to) {
    return seen.shareBetweenIslands(to - 1)
        * (rounds.agents() - 1.0)
        / Math.max(1, rounds.blocks() - 1);
  }
}
