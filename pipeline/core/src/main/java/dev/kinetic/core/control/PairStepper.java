package dev.kinetic.core.control;

import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.problem.Problem;
import org.jspecify.annotations.Nullable;

/**
 * Moves batches of pairs in closed loop: s' = A(s)·s + B(s)·u(s), with a problem's force. Whatever
 * the controller asks for is cut to the limit, and is zero where the actuation is. Noise and
 * boundaries are left to a simulation. For use by one thread.
 */
@Stable
public final class PairStepper {
  private final Controller.Kernel kernel;
  private final Dynamics dynamics;
  private final double[] effort = new double[PairBatch.CAPACITY];

  /** All that a problem adds to its model's step, or null if it adds nothing. */
  private final @Nullable ProblemStep extended;

  private final @Nullable FusedStep fused;

  /** A stepper for a model by itself. */
  public PairStepper(Model model, Controller controller) {
    this(Problem.of(model), controller);
  }

  /** A stepper for a whole problem. Its batches must hold the pairs' time and traits. */
  public PairStepper(Problem problem, Controller controller) {
    dynamics = problem.model().newDynamics();
    kernel = controller.newKernel();
    extended = ProblemStep.isNeededBy(problem) ? new ProblemStep(problem, dynamics, kernel) : null;
    fused = extended == null ? FusedStep.of(problem.model(), dynamics, kernel) : null;
  }

  /** Fills the batch's controls, and leaves its states as they are. */
  public void control(PairBatch pairs) {
    if (extended != null) {
      extended.control(pairs, effort);
      return;
    }
    dynamics.freeze(pairs);
    kernel.control(pairs);
    dynamics.effort(pairs, effort);
  }

  /** Fills the batch's controls, and moves its states one time step. */
  public void step(PairBatch pairs) {
    control(pairs);
    if (extended != null) {
      extended.advance(pairs);
    } else {
      dynamics.advance(pairs);
    }
  }

  /** As {@link #step}, for pairs that share one time step. It may leave the controls unfilled. */
  @Internal
  public void move(PairBatch pairs) {
    if (fused != null) {
      fused.step(pairs, effort);
    } else {
      step(pairs);
    }
  }

  /**
   * The price of each pair's controls in the last call, which the next call overwrites: u'Ru, and
   * the l1 price if the problem has one.
   */
  public double[] effort() {
    return effort;
  }

  /** How many agents had a control other than zero in the last call. Counted under an l1 price. */
  @Internal
  public int controlledAgents() {
    return extended == null ? 0 : extended.controlledAgents();
  }

  /** How many of the pairs so far lay outside the range that the controller was fitted on. */
  public long pairsOutOfRange() {
    return kernel.pairsOutOfRange();
  }
}
