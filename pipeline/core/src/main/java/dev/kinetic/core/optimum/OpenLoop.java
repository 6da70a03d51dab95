package dev.kinetic.core.optimum;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.JumpWidths;
import dev.kinetic.core.adjoint.Rollout;
import dev.kinetic.core.adjoint.Steering;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Objective;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.WeightedCloud;

/** Lowers one cloud's cost by L-BFGS, over every agent's control at every step. */
public final class OpenLoop {
  /** A search ends once ten iterations gain less than this share of the cost. */
  private static final double TOLERANCE = 2e-5;

  /** A jump in the cost must be felt from afar, and smoothing it lets no agent through a wall. */
  private static final double COST_SMOOTHING = 5;

  private final Problem problem;
  private final TimeGrid time;
  private final Rollout rollout;
  private final WeightedCloud cloud;
  private final long key;

  /**
   * Where a search ended.
   *
   * @param recentGain the share of the cost that the last ten iterations still saved
   */
  public record Result(Plan plan, int iterations, double recentGain) {}

  /**
   * Takes over a rollout of the cloud's size, which afterwards holds the path of the last result.
   *
   * @param key decides the partners and the noise, which are the same in every trial
   */
  public OpenLoop(Problem problem, TimeGrid time, Rollout rollout, WeightedCloud cloud, long key) {
    this.problem = problem;
    this.time = time;
    this.rollout = rollout;
    this.cloud = cloud;
    this.key = key;
    rollout.weigh(cloud.weights());
  }

  /** Whether the cost has a jump or a corner that a search must round off. */
  boolean needsSmoothing() {
    return problem.objective().l1() > 0 || rollout.hasJumps();
  }

  /** What the cloud does under a steering, in the problem as it is written. */
  public Plan follow(Steering steering) {
    rollout.smoothL1(0);
    rollout.sharpenJumps();
    double cost = rollout.forward(cloud.columns(), key, steering);
    return Plan.of(rollout, problem.shape(), time.steps(), cost);
  }

  /**
   * Searches from a plan of finite cost. With smoothing, the result may cost more than that.
   *
   * @param smoothing as a share of a typical control, and of these distances from the jumps
   */
  public Result improve(Plan from, JumpWidths distances, double smoothing, int mostIterations) {
    Objective objective = problem.objective();
    double typical =
        Math.max(from.typicalControl(), 0.01 * objective.l1() / objective.controlWeight());
    rollout.smoothL1(smoothing * typical);
    rollout.smoothJumps(distances.times(smoothing, COST_SMOOTHING * smoothing));
    Corrections corrections = new Corrections(problem, time, from, cloud.weights());
    Lbfgs search = new Lbfgs(costOf(corrections), corrections.size());
    boolean isDone = false;
    while (!isDone && search.iterations() < mostIterations) {
      isDone = !search.iterate() || search.recentGain() <= TOLERANCE * Math.abs(search.value());
    }
    corrections.set(search.point());
    double recentGain = isDone ? 0 : search.recentGain() / Math.abs(search.value());
    try {
      return new Result(follow(corrections), search.iterations(), recentGain);
    } catch (InputException outsideFormulasDomain) {
      corrections.set(new double[corrections.size()]);
      return new Result(follow(corrections), search.iterations(), recentGain);
    }
  }

  private Lbfgs.Function costOf(Corrections corrections) {
    return new Lbfgs.Function() {
      private boolean isFinite;

      @Override
      public double value(double[] z) {
        corrections.set(z);
        double cost = Double.POSITIVE_INFINITY;
        try {
          cost = rollout.forward(cloud.columns(), key, corrections);
        } catch (InputException outsideFormulasDomain) {
          // Such a trial is too long, and the line search shortens it.
        }
        isFinite = Double.isFinite(cost);
        return cost;
      }

      @Override
      public double[] gradient() {
        if (isFinite) {
          rollout.backward(corrections);
        }
        return corrections.gradient();
      }
    };
  }
}
