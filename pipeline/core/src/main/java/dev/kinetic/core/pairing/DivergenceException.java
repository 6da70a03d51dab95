package dev.kinetic.core.pairing;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Stable;

/** A state stopped being finite, or grew so large that its square no longer is. */
@Stable
public final class DivergenceException extends InputException {
  private static final long serialVersionUID = 1L;

  private final int step;
  private final int agent;

  DivergenceException(int step, int agent) {
    super(
        "the state of agent "
            + agent
            + " overflowed at step "
            + step
            + "; dt is probably too large");
    this.step = step;
    this.agent = agent;
  }

  /** The first step at which any state was out of bounds. */
  public int step() {
    return step;
  }

  /** The lowest such agent, counted from 0. */
  public int agent() {
    return agent;
  }
}
