package dev.kinetic.core.control;

import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;

/** Moves batches of pairs in closed loop: s' = A(s)·s + B(s)·u(s). For use by one thread. */
public final class PairStepper {
  private final Dynamics dynamics;
  private final Controller.Kernel kernel;
  private final double[] effort = new double[PairBatch.CAPACITY];

  public PairStepper(Model model, Controller controller) {
    dynamics = model.newDynamics();
    kernel = controller.newKernel();
  }

  /** Fills the batch's controls, and leaves its states as they are. */
  public void control(PairBatch pairs) {
    dynamics.freeze(pairs);
    kernel.control(pairs);
    dynamics.effort(pairs, effort);
  }

  /** Fills the batch's controls, and moves its states one time step. */
  public void step(PairBatch pairs) {
    control(pairs);
    dynamics.advance(pairs);
  }

  /** Each pair's control cost u'Ru in the last call, which the next call overwrites. */
  public double[] effort() {
    return effort;
  }

  /** How many of the pairs so far lay outside the range that the controller was fitted on. */
  public long pairsOutOfRange() {
    return kernel.pairsOutOfRange();
  }
}
