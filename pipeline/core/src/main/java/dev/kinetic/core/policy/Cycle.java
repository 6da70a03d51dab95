package dev.kinetic.core.policy;

import dev.kinetic.core.adjoint.JumpWidths;
import dev.kinetic.core.learning.DecayingRate;
import java.io.Serializable;

/**
 * A stretch of training over which the learning rate falls to zero, and the jumps grow sharper.
 *
 * @param widest the smoothing of the jumps at its start
 * @param start the number of the fresh start from which it trains, or {@link #FROM_THE_BEST}
 */
public record Cycle(DecayingRate rate, JumpWidths widest, int start) implements Serializable {
  /** It goes on from the best policy so far. */
  public static final int FROM_THE_BEST = -1;

  /** A wall that is much narrower than an agent's step is missed by the gradient, and misleads. */
  private static final double MODEL_NARROWING = 0.5;

  private static final double COST_NARROWING = 0.03;

  public int epochs() {
    return rate.steps();
  }

  JumpWidths widthsAt(int epoch) {
    double done = (double) epoch / epochs();
    return widest.times(
        StrictMath.pow(MODEL_NARROWING, done), StrictMath.pow(COST_NARROWING, done));
  }
}
