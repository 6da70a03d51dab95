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
    this.problem = problem;
    this.time = time;
    this.agents = agents;
    times = time.times();
    stepper = new CloudStep(problem, time, agents, partners);
    price = new ControlPrice(problem, agents);
    kept = new CloudStep.Kept[time.steps() + 1];
    Arrays.setAll(kept, unused -> new CloudStep.Kept(problem, agents));
    byState = new double[problem.shape().width()][agents];
    byControl = new double[problem.shape().dimension()][agents];
    mean = new double[problem.shape().dimension()];
  }

  /** The memory that grows with the steps. */
  public static long bytes(Shape shape, int steps, int agents) {
    long columns = shape.rowWidth() + 2L * shape.dimension() + 2;
    return (steps + 1L) * (columns * (agents + 3) + 16) * Double.BYTES;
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
      CloudStep.Kept now = kept[step];
      steering.control(step, times[step], now.rows, now.u);
      double formulas = stepper.forward(step, now, kept[step + 1].rows);
      double variance = measure(now.rows);
      List<Double> means = Arrays.stream(mean).boxed().toList();
      cost +=
          time.dt(step)
              * problem.objective().runningCost(times[step], means, variance, formulas, 0);
      cost += price.charge(now.u, now.priceWeights, byControl);
    }
    return Double.isFinite(cost) ? cost + stepper.terminal(kept[time.steps()].rows) : cost;
  }

  /** Hands the steering the gradient of the last {@link #forward}, whose cost must be finite. */
  public void backward(Steering steering) {
    Accumulate.clear(byState, agents);
    stepper.pullBackTerminal(kept[time.steps()].rows, byState);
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
   * The factor of each agent's price in the cost: Δt/agents, or 0 where its control does not act.
   */
  public double[] priceWeights(int step) {
    return kept[step].priceWeights;
  }

  /** Sets the mean of the driven state, and returns its variance. */
  private double measure(double[][] rows) {
    double squares = 0;
    for (int axis = 0; axis < mean.length; axis++) {
      double[] y = rows[problem.shape().drivenOffset() + axis];
      double centre = Columns.sum(y, agents) / agents;
      mean[axis] = centre;
      for (double value : y) {
        squares += (value - centre) * (value - centre);
      }
    }
    return squares / agents;
  }

  private void pullBackDistance(int step, double[][] rows) {
    Cost cost = problem.objective().at(times[step]);
    double factor = 2 * time.dt(step) / agents;
    for (int axis = 0; axis < mean.length; axis++) {
      double[] y = rows[problem.shape().drivenOffset() + axis];
      double[] by = byState[problem.shape().drivenOffset() + axis];
      double centre = Columns.sum(y, agents) / agents;
      double goal = cost.goal(axis, centre, centre);
      for (int i = 0; i < agents; i++) {
        by[i] += factor * (y[i] - goal);
      }
    }
  }
}
