package dev.kinetic.core.control;

import dev.kinetic.core.InputException;
import dev.kinetic.core.Stable;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairStates;
import dev.kinetic.core.numeric.Times;
import dev.kinetic.core.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Moves one pair under a controller, on plain arrays. A state is (x, x*) in first order and (x, x*,
 * v, v*) in second, and a control is (u, u*). A problem's boundaries act, and its noise does not.
 * For use by one thread; {@link PairStepper} is the fast way to move many pairs.
 */
@Stable
public final class ClosedLoop {
  private final Problem problem;
  private final PairStepper stepper;
  private final PairBatch pair;

  /** A loop for a model by itself. */
  public ClosedLoop(Model model, Controller controller) {
    this(Problem.of(model), controller);
  }

  /**
   * A loop for a whole problem. Both agents have the traits' defaults, until they are set.
   *
   * @throws InputException if the problem or the controller holds {@code mean} or {@code others}
   */
  public ClosedLoop(Problem problem, Controller controller) {
    if (!problem.populationTerms().and(controller.populationTerms()).isEmpty()) {
      throw new InputException(
          "one pair is too few for the mean or others in "
              + (problem.populationTerms().isEmpty()
                  ? "the controller"
                  : problem.keysThatSeePopulation()));
    }
    this.problem = problem;
    stepper = new PairStepper(problem, controller);
    pair = new PairBatch(problem.shape());
    pair.size = 1;
    pair.idB[0] = 1;
    double[] traits =
        problem.shape().traits().stream()
            .mapToDouble(name -> problem.traitDefaults().getOrDefault(name, 0.0))
            .toArray();
    setTraits(traits, traits);
  }

  /**
   * One time step.
   *
   * @param control the control at the old state
   * @param next the new state
   * @param runningCost both agents' at the old state: by default |y − ȳ|² + |y* − ȳ|² + u'Ru
   */
  @SuppressWarnings("ArrayRecordComponent") // The arrays are new, and belong to the caller.
  public record Step(double[] control, double[] next, double runningCost) {}

  /** Gives the two agents their traits for all later steps, in the order of the shape's. */
  public void setTraits(double[] own, double[] other) {
    int count = pair.shape.traits().size();
    if (own.length != count || other.length != count) {
      throw new InputException("each agent has " + count + " traits: " + pair.shape.traits());
    }
    for (int trait = 0; trait < count; trait++) {
      pair.a[pair.shape.width() + trait][0] = own[trait];
      pair.b[pair.shape.width() + trait][0] = other[trait];
    }
  }

  /** Takes one step at time 0 from a state, which is left as it is. */
  public Step step(double[] state, double dt) {
    return step(state, 0, dt);
  }

  /** Takes one step at a time from a state, which is left as it is. */
  public Step step(double[] state, double time, double dt) {
    int length = 2 * pair.shape.width();
    if (state.length != length) {
      throw new InputException("a pair's state has " + length + " values, not " + state.length);
    }
    if (!(dt > 0 && Double.isFinite(dt))) {
      throw new InputException("dt must be positive, not " + dt);
    }
    PairStates.put(state, pair, 0);
    pair.dt[0] = dt;
    pair.time[0] = time;
    stepper.face(pair);
    double stateCost = stateCost(state, time);
    stepper.controlFaced();
    stepper.move(pair.dt, pair.dt);
    stepper.sides[0].confine(pair.a);
    stepper.sides[1].confine(pair.b);
    double[] control = new double[2 * pair.shape.dimension()];
    double[] next = new double[length];
    PairStates.getControl(pair, 0, control);
    PairStates.get(pair, 0, next);
    return new Step(control, next, stateCost + stepper.effort()[0]);
  }

  /**
   * Follows a pair from a state at time 0: the paper's Algorithm 1.
   *
   * @throws InputException if the state stops being finite
   */
  public List<Step> follow(double[] state, double dt, int steps) {
    return follow(state, 0, dt, steps);
  }

  /** The same as {@link #follow(double[], double, int)}, from another time. */
  public List<Step> follow(double[] state, double time, double dt, int steps) {
    List<Step> path = new ArrayList<>();
    double[] current = state;
    for (int count = 1; count <= steps; count++) {
      Step step = step(current, Times.after(time, count - 1, dt), dt);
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
    return model.cost().pairDistance(model.shape().dimension(), state);
  }

  private double stateCost(double[] state, double time) {
    if (problem.objective().running().size() > 0) {
      Arrays.stream(stepper.sides).forEach(side -> side.findRates(side.running));
      return stepper.sides[0].rates.running[0] + stepper.sides[1].rates.running[0];
    }
    return problem.objective().at(time).pairDistance(pair.shape.dimension(), state);
  }
}
