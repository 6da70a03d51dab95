package dev.kinetic.core.control;

import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.problem.Problem;

/**
 * Moves batches of pairs in closed loop: s' = A(s)·s + B(s)·u(s), with a problem's force. Whatever
 * the controller asks for is cut to the limit, and is zero where the actuation is. Noise and
 * boundaries are left to a simulation. A formula with {@code mean} or {@code others} needs a
 * population, so a call that would read one throws {@link dev.kinetic.core.InputException} and
 * moves nobody. For use by one thread.
 */
@Stable
public final class PairStepper {
  private final Controller.Kernel kernel;
  private final PairStep step;

  /** A stepper for a model by itself. */
  public PairStepper(Model model, Controller controller) {
    this(Problem.of(model), controller);
  }

  /** A stepper for a whole problem. Its batches must hold the pairs' time and traits. */
  public PairStepper(Problem problem, Controller controller) {
    kernel = controller.newKernel();
    step = new PairStep(problem, kernel);
  }

  /** Fills the batch's controls, and leaves its states as they are. */
  public void control(PairBatch pairs) {
    step.face(pairs);
    step.control();
  }

  /** The same, and returns the first agents' controls. */
  @Internal
  public double[][] controlsOfFirst(PairBatch pairs) {
    control(pairs);
    return pairs.controlA;
  }

  /** Fills the batch's controls, and moves its states one time step. */
  public void step(PairBatch pairs) {
    control(pairs);
    step.move(pairs.dt, pairs.dt);
  }

  /**
   * The price of each pair's controls in the last call, which the next call overwrites: u'Ru, and
   * the l1 price if the problem has one.
   */
  public double[] effort() {
    return step.effort;
  }

  /** How many of the pairs so far lay outside the range that the controller was fitted on. */
  public long pairsOutOfRange() {
    return kernel.pairsOutOfRange();
  }
}
