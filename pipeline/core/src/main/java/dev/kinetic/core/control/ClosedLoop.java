package dev.kinetic.core.control;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairStates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Moves one pair under a controller, on plain arrays. A state is (x, x*) in first order and (x, x*,
 * v, v*) in second, and a control is (u, u*). For use by one thread; {@link PairStepper} is the
 * fast way to move many pairs.
 */
public final class ClosedLoop {
  private final Model model;
  private final PairStepper stepper;
  private final PairBatch pair;

  public ClosedLoop(Model model, Controller controller) {
    this.model = model;
    stepper = new PairStepper(model, controller);
    pair = new PairBatch(model.shape());
    pair.size = 1;
  }

  /**
   * One time step.
   *
   * @param control the control at the old state
   * @param next the new state
   * @param runningCost |y − ȳ|² + |y* − ȳ|² + u'Ru at the old state
   */
  @SuppressWarnings("ArrayRecordComponent") // The arrays are new, and belong to the caller.
  public record Step(double[] control, double[] next, double runningCost) {}

  /** Takes one step from a state, which is left as it is. */
  public Step step(double[] state, double dt) {
    int length = 2 * model.shape().width();
    if (state.length != length) {
      throw new InputException("a pair's state has " + length + " values, not " + state.length);
    }
    if (!(dt > 0 && Double.isFinite(dt))) {
      throw new InputException("dt must be positive, not " + dt);
    }
    PairStates.put(state, pair, 0);
    pair.dt[0] = dt;
    stepper.step(pair);
    double[] control = new double[2 * model.shape().dimension()];
    double[] next = new double[length];
    PairStates.getControl(pair, 0, control);
    PairStates.get(pair, 0, next);
    return new Step(control, next, stateCost(model, state) + stepper.effort()[0]);
  }

  /**
   * Follows a pair from a state: the paper's Algorithm 1.
   *
   * @throws InputException if the state stops being finite
   */
  public List<Step> follow(double[] state, double dt, int steps) {
    List<Step> path = new ArrayList<>();
    double[] current = state;
    for (int count = 1; count <= steps; count++) {
      Step step = step(current, dt);
      current = step.next();
      if (!Arrays.stream(current).allMatch(Double::isFinite)) {
        throw new InputException(
            "the pair's state is not finite after step " + count + "; dt is probably too large");
      }
      path.add(step);
    }
    return path;
  }

  /** A pair's cost without its controls: |y − ȳ|² + |y* − ȳ|². */
  public static double stateCost(Model model, double[] state) {
    int d = model.shape().dimension();
    double sum = 0;
    for (int axis = 0; axis < d; axis++) {
      double own = state[state.length - 2 * d + axis];
      double other = state[state.length - d + axis];
      double target =
          model.cost().isConsensus() ? 0.5 * (own + other) : model.cost().target().get(axis);
      sum += (own - target) * (own - target) + (other - target) * (other - target);
    }
    return sum;
  }
}
