package dev.kinetic.core.step;

import dev.kinetic.core.problem.Problem;
import java.util.Arrays;

/** What each agent gets from its meetings in one step, or the gradient by that. */
public final class Rates {
  /** The rate of each column of the state, beyond the velocity and the control. */
  public final double[][] drift;

  /** The last of those columns, which belong to the driven state. */
  public final double[][] driven;

  public final double[][] noise;

  /** What the agent adds to each mean in the observables. */
  public final double[][] means;

  public final double[] actuation;

  /** The share of its meetings in which its actuation is not 0, and so its control counts. */
  public final double[] acting;

  /** The cost's formulas. */
  public final double[] running;

  public final double[] terminal;

  public Rates(Problem problem, int agents) {
    drift = new double[problem.shape().width()][agents];
    driven = Arrays.copyOfRange(drift, problem.shape().drivenOffset(), drift.length);
    noise = new double[problem.noise().size()][agents];
    means = new double[problem.observableFormulas().terms().size()][agents];
    actuation = new double[agents];
    acting = new double[agents];
    running = new double[agents];
    terminal = new double[agents];
  }
}
