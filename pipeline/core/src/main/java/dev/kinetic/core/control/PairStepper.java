package dev.kinetic.core.control;

import dev.kinetic.core.Internal;
import dev.kinetic.core.Stable;
import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.CoefficientDrift;
import dev.kinetic.core.step.Facing;
import dev.kinetic.core.step.JavaStep;
import dev.kinetic.core.step.Price;
import dev.kinetic.core.step.Step;
import dev.kinetic.core.step.Term;
import java.util.Arrays;

/**
 * Moves batches of pairs in closed loop: s' = A(s)·s + B(s)·u(s), with a problem's force. Whatever
 * the controller asks for is cut to the limit, and is zero where the actuation is. Noise and
 * boundaries are left to a simulation. A formula with {@code mean} or {@code others} needs a
 * population, so a call that would read one throws {@link dev.kinetic.core.InputException} and
 * moves nobody. For use by one thread.
 */
@Stable
public final class PairStepper {
  /** A step for each side of the batch. */
  @Internal public final Step[] sides = new Step[2];

  private final double[] effort = new double[PairBatch.CAPACITY];

  private final Problem problem;
  private final Controller.Kernel kernel;
  private final Dynamics dynamics;
  private final boolean wraps;
  private final Facing[] meetings = new Facing[2];
  private final Term[] drifts = new Term[2];
  private final Price price;
  private PairBatch pairs;
  private int controlledAgents;

  /** A stepper for a model by itself. */
  public PairStepper(Model model, Controller controller) {
    this(Problem.of(model), controller);
  }

  /** A stepper for a whole problem. Its batches must hold the pairs' time and traits. */
  public PairStepper(Problem problem, Controller controller) {
    this.problem = problem;
    kernel = controller.newKernel();
    dynamics = problem.model().newDynamics();
    wraps = problem.domain().has(Domain.Boundary.PERIODIC);
    price = new Price(problem, PairBatch.CAPACITY);
    Arrays.setAll(meetings, side -> new Facing(problem, side));
    Arrays.setAll(sides, side -> new Step(problem, meetings[side], PairBatch.CAPACITY));
    pairs = meetings[0].load(0);
    if (problem.model() instanceof IsotropicModel) {
      Arrays.setAll(drifts, this::frozenDrift);
    } else {
      JavaStep java = new JavaStep(problem.model());
      Arrays.setAll(drifts, side -> javaDrift(java, side));
    }
  }

  /** Fills the batch's controls, and leaves its states as they are. */
  public void control(PairBatch pairs) {
    face(pairs);
    controlFaced();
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
    move(pairs.dt, pairs.dt);
  }

  /**
   * The price of each pair's controls in the last call, which the next call overwrites: u'Ru, and
   * the l1 price if the problem has one.
   */
  public double[] effort() {
    return effort;
  }

  /** How many of the pairs so far lay outside the range that the controller was fitted on. */
  public long pairsOutOfRange() {
    return kernel.pairsOutOfRange();
  }

  /** Starts a step of this batch, for a caller who takes it phase by phase. */
  @Internal
  public void face(PairBatch next) {
    pairs = next;
    meetings[0].face(next);
    meetings[1].face(next);
  }

  /**
   * The model and the controller work on both sides at once, or on each side's own view if the
   * domain is periodic.
   */
  @Internal
  public void controlFaced() {
    if (wraps && kernel.seesPartner()) {
      for (Facing side : meetings) {
        dynamics.freeze(side.load(0));
        kernel.control(side.load(0));
      }
    } else if (wraps) {
      dynamics.freeze(meetings[0].load(0));
      dynamics.freeze(meetings[1].load(0));
      kernel.control(pairs);
    } else {
      dynamics.freeze(pairs);
      kernel.control(pairs);
    }
    sides[0].apply(pairs.controlA);
    sides[1].apply(pairs.controlB);
    charge();
  }

  /** Follows {@link #controlFaced}. See {@link Step#move}. */
  @Internal
  public void move(double[] dt, double[] duration) {
    sides[0].findRates(drifts[0], sides[0].force);
    sides[1].findRates(drifts[1], sides[1].force);
    sides[0].move(pairs.a, dt, duration);
    sides[1].move(pairs.b, dt, duration);
  }

  /** How many agents had a control other than zero. Counted under an l1 price. */
  @Internal
  public int controlledAgents() {
    return controlledAgents;
  }

  private void charge() {
    Arrays.fill(effort, 0, pairs.size, 0);
    if (!(problem.model() instanceof IsotropicModel)) {
      dynamics.effort(pairs, effort);
    }
    controlledAgents =
        price.add(effort, pairs.controlA, pairs.size)
            + price.add(effort, pairs.controlB, pairs.size);
  }

  /** From the coefficients that the controller saw. */
  private Term frozenDrift(int side) {
    return new CoefficientDrift(
        problem,
        sides[side].rates,
        view ->
            (wraps ? view.coefficientsA : side == 0 ? pairs.coefficientsA : pairs.coefficientsB)
                .columns);
  }

  private Term javaDrift(JavaStep java, int side) {
    return (view, facing) -> {
      if (side == 0 || wraps) {
        java.advance(view, sides[side].push, sides[1 - side].push);
      }
      java.addDrift(wraps ? 0 : side, view, facing, sides[side].rates);
    };
  }
}
