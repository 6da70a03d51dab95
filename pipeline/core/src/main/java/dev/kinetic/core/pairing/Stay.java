package dev.kinetic.core.pairing;

import java.io.Serializable;

/**
 * The rounds between two deals of the whole population, which every agent spends on one island.
 * Internal to Kinetic.
 *
 * <p>Partners from one island are alike by as much as the islands have drifted apart, and that is
 * the scheme's bias. The <em>drift</em> is the share of the variance that lies between islands, in
 * the velocities or the positions, as a multiple of the share after a random deal. It alone decides
 * how long a stay lasts, so every engine finds the same stays.
 *
 * @param length the count of rounds that is planned
 */
public record Stay(int firstRound, int length) implements Serializable {
  /** Past this, fewer shuffles gain nothing. */
  public static final int MOST_ROUNDS = 32;

  private static final int MOST_GROWTH = 4;

  /** Stays are planned to end at this drift. */
  private static final double PLANNED_DRIFT = 8;

  /** A round that ends beyond this drift ends its stay, whatever was planned. */
  private static final double MOST_DRIFT = 32;

  /** The stay of a simulation that starts at a step. Nothing is known yet, so it is one round. */
  public static Stay first(Rounds rounds, int step) {
    return new Stay(step / rounds.stepsPerRound(), 1);
  }

  /** The first step of the next stay. */
  public int end(Rounds rounds) {
    return (firstRound + length) * rounds.stepsPerRound();
  }

  /** This stay, ended at the first round of a leg in which the islands drifted too far apart. */
  public Stay cutShort(SimulationPlan plan, TallyTree seen) {
    Rounds rounds = plan.rounds();
    int last = Math.min(seen.leg().to(), plan.time().steps());
    for (int to = rounds.nextRound(seen.leg().from()); to <= last; to = rounds.nextRound(to)) {
      if (to < end(rounds) && !(drift(rounds, seen, to) <= MOST_DRIFT)) {
        return new Stay(firstRound, to / rounds.stepsPerRound() - firstRound);
      }
    }
    return this;
  }

  /** The stay of the step that follows a leg of this one. */
  public Stay after(SimulationPlan plan, TallyTree seen) {
    Rounds rounds = plan.rounds();
    if (seen.leg().to() < end(rounds)) {
      return this;
    }
    int rest = rounds.islandBits() == 0 ? 1 : nextLength(drift(rounds, seen, end(rounds)));
    return new Stay(firstRound + length, rest);
  }

  /** Takes the drift to grow exponentially, as it does under steady contraction. */
  private int nextLength(double drift) {
    double growth =
        drift <= 1 ? MOST_GROWTH : StrictMath.log(PLANNED_DRIFT) / StrictMath.log(drift);
    return Math.max(1, Math.min(MOST_ROUNDS, (int) (length * Math.min(MOST_GROWTH, growth))));
  }

  /** The drift at the last step before {@code to}. */
  private static double drift(Rounds rounds, TallyTree seen, int to) {
    return seen.shareBetweenIslands(to - 1) / rounds.islands().shareByChance();
  }
}
