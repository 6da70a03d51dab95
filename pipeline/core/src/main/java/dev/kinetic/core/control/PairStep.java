package dev.kinetic.core.control;

import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.IsotropicModel;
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
 * A {@link Step} for each side of a batch of pairs, under a controller. The model and the
 * controller work on both sides at once, or on each side's own view if the domain is periodic. For
 * use by one thread, and internal to Kinetic.
 */
public final class PairStep {
  public final Step[] sides = new Step[2];

  /** The price of each pair's controls. */
  public final double[] effort = new double[PairBatch.CAPACITY];

  private final Problem problem;
  private final Controller.Kernel kernel;
  private final Dynamics dynamics;
  private final boolean wraps;
  private final Facing[] meetings = new Facing[2];
  private final Term[] drifts = new Term[2];
  private final Price price;
  private PairBatch pairs;
  private int controlledAgents;

  public PairStep(Problem problem, Controller.Kernel kernel) {
    this.problem = problem;
    this.kernel = kernel;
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

  /** Starts a step of this batch. */
  public void face(PairBatch next) {
    pairs = next;
    meetings[0].face(next);
    meetings[1].face(next);
  }

  /** Fills the controls and their price. They are cut to the limit, and 0 where they cannot act. */
  public void control() {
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

  /** Follows {@link #control}. See {@link Step#move}. */
  public void move(double[] dt, double[] duration) {
    sides[0].findRates(drifts[0], sides[0].force);
    sides[1].findRates(drifts[1], sides[1].force);
    sides[0].move(pairs.a, dt, duration);
    sides[1].move(pairs.b, dt, duration);
  }

  /** How many agents had a control other than zero. Counted under an l1 price. */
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
