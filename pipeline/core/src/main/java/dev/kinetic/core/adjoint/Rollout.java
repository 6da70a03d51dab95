package dev.kinetic.core.adjoint;

import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.List;

/**
 * Simulates a cloud of agents over all steps, and takes the gradient of its cost backwards. A cloud
 * is held by column: {@code cloud[column][agent]}, with the columns of a row. The result depends on
 * the arguments alone. For use by one thread.
 */
public final class Rollout {
  private final Problem problem;
  private final TimeGrid time;
  private final double[] times;
  private final int agents;
  private final CloudStep stepper;
  private final ControlPrice price;
  private final CloudStep.Kept[] kept;
  private final double[][] byState;
  private final double[][] byControl;
  private final double[] mean;

  /** Takes the {@link #bytes} of memory at once. A cloud has two agents or more. */
  public Rollout(Problem problem, TimeGrid time, int agents, Partners partners) {
    this(problem, time, agents, partners, time.steps() + 1);
  }

  private Rollout(Problem problem, TimeGrid time, int agents, Partners partners, int stepsKept) {
    this.problem = problem;
    this.time = time;
    this.agents = agents;
    times = time.times();
    stepper = new CloudStep(problem, time, agents, partners);
    price = new ControlPrice(problem, agents);
    kept = new CloudStep.Kept[stepsKept];
    Arrays.setAll(kept, unused -> new CloudStep.Kept(problem, agents));
    byState = new double[problem.shape().width()][agents];
    byControl = new double[problem.shape().dimension()][agents];
    mean = new double[problem.shape().dimension()];
  }

  /** A rollout that forgets its path, and so can only give the cost of {@link #forward}. */
  public static Rollout forwardOnly(Problem problem, TimeGrid time, int agents, Partners partners) {
    return new Rollout(problem, time, agents, partners, 2);
  }

  /** The memory that grows with the steps. */
  public static long bytes(Problem problem, int steps, int agents) {
    Shape shape = problem.shape();
    long columns = shape.rowWidth() + problem.populationTerms().size() + 2L * shape.dimension() + 2;
    return (steps + 1L) * (columns * (agents + 3) + 16) * Double.BYTES;
  }

  /** Sets each agent's share of the population, for the clouds to come. They add up to 1. */
  public void weigh(double[] shares) {
    stepper.weigh(shares);
  }

  /** Whether the model or the cost compares the state with something. */
  public boolean hasJumps() {
    return !stepper.modelJumps.isEmpty() || !stepper.costJumps.isEmpty();
  }

  /** Makes all jumps sharp, as they are at first, and starts to measure the distances to them. */
  public void sharpenJumps() {
    stepper.modelJumps.sharpen();
    stepper.costJumps.sharpen();
  }

  /** How far from the jumps the agents have been since {@link #sharpenJumps}. */
  public JumpWidths distancesToJumps() {
    return new JumpWidths(stepper.modelJumps.distances(), stepper.costJumps.distances());
  }

  /** Gives each jump a slope, for a search by gradients. */
  public void smoothJumps(JumpWidths widths) {
    stepper.modelJumps.smooth(widths.model());
    stepper.costJumps.smooth(widths.cost());
  }

  /** Trades the exact gradient for a useful one, where a random meeting is too stiff for dt. */
  public void dampStiffMeetings() {
    stepper.dampStiffMeetings();
  }

  /** Prices √(|u|² + radius²) − radius in place of |u|, for a method that needs a smooth cost. */
  public void smoothL1(double radius) {
    price.smooth(radius);
  }

  /**
   * The cost of a cloud that starts inside the domain. It is not finite if the cloud blows up.
   *
   * @param key decides the partners and the noise
   * @throws InputException if a formula is not finite at a state that is
   */
  public double forward(double[][] cloud, long key, Steering steering) {
    stepper.rekey(key);
    for (int column = 0; column < cloud.length; column++) {
      System.arraycopy(cloud[column], 0, kept[0].rows[column], 0, agents);
    }
    double cost = 0;
    for (int step = 0; step < time.steps() && Double.isFinite(cost); step++) {
      CloudStep.Kept now = kept[step % kept.length];
      steering.control(step, times[step], now.rows, now.u);
      double formulas = stepper.forward(step, now, kept[(step + 1) % kept.length].rows);
      double variance = measure(now.rows);
      List<Double> means = Arrays.stream(mean).boxed().toList();
      cost +=
          time.dt(step)
              * problem.objective().runningCost(times[step], means, variance, formulas, 0);
      cost += price.charge(now.u, now.priceWeights, byControl);
    }
    return Double.isFinite(cost) ? cost + stepper.terminal(kept[time.steps() % kept.length]) : cost;
  }

  /** Hands the steering the gradient of the last {@link #forward}, whose cost must be finite. */
  public void backward(Steering steering) {
    Accumulate.clear(byState, agents);
    stepper.pullBackTerminal(kept[time.steps()], byState);
    for (int step = time.steps() - 1; step >= 0; step--) {
      CloudStep.Kept now = kept[step];
      stepper.backward(step, now, byState, byControl);
      price.charge(now.u, now.priceWeights, byControl);
      if (problem.objective().running().size() == 0) {
        pullBackDistance(step, now.rows);
      }
      steering.pullBack(step, times[step], now.rows, now.u, byControl, byState);
    }
  }

  /** The cloud at the start of a step of the last {@link #forward}. Not to be changed. */
  public double[][] rows(int step) {
    return kept[step].rows;
  }

  /** The same for its controls. */
  public double[][] controls(int step) {
    return kept[step].u;
  }

  /**
   * The factor of each agent's price in the cost: Δt·its share, or 0 where its control does not
   * act.
   */
  public double[] priceWeights(int step) {
    return kept[step].priceWeights;
  }

  /** Sets the mean of the driven state, and returns its variance. */
  private double measure(double[][] rows) {
    double squares = 0;
    for (int axis = 0; axis < mean.length; axis++) {
      double[] y = rows[problem.shape().drivenOffset() + axis];
      double centre = Columns.dot(stepper.weights, y);
      mean[axis] = centre;
      for (int i = 0; i < agents; i++) {
        squares += stepper.weights[i] * (y[i] - centre) * (y[i] - centre);
      }
    }
    return squares;
  }

  private void pullBackDistance(int step, double[][] rows) {
    Cost cost = problem.objective().at(times[step]);
    double factor = 2 * time.dt(step);
    for (int axis = 0; axis < mean.length; axis++) {
      double[] y = rows[problem.shape().drivenOffset() + axis];
      double[] by = byState[problem.shape().drivenOffset() + axis];
      double centre = Columns.dot(stepper.weights, y);
      double goal = cost.goal(axis, centre, centre);
      for (int i = 0; i < agents; i++) {
        by[i] += factor * stepper.weights[i] * (y[i] - goal);
      }
    }
  }
}
