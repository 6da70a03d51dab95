package dev.kinetic.core.optimum;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.Partners;
import dev.kinetic.core.adjoint.Rollout;
import dev.kinetic.core.adjoint.Steering;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Objective;
import dev.kinetic.core.problem.Problem;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Optimises all controls of one cloud, with all pairs interacting. The cheapest few controllers
 * each get some iterations, and the best of them goes on. The result is a local optimum.
 */
public final class CloudOptimum {
  /** A search ends once ten iterations gain less than this share of the cost. */
  private static final double TOLERANCE = 2e-5;

  private static final int MOST_STARTS = 3;
  private static final int TRIAL_ITERATIONS = 10;

  /**
   * Starts whose costs agree to this share are taken for one, as networks that imitate exact are.
   */
  private static final double SAME_START = 0.03;

  /** The corner of an l1 price is rounded off by these shares of a typical control, in turn. */
  private static final double[] SMOOTHINGS = {0.1, 0.01, 0.001};

  private final Problem problem;
  private final TimeGrid time;
  private final double[][] cloud;
  private final Rollout rollout;

  /**
   * What a cloud came to.
   *
   * @param start the controller from which the search began
   * @param recentGain the share of the cost that the last ten iterations still saved
   */
  public record Result(
      double cost, String start, double startCost, int iterations, double recentGain)
      implements Serializable {}

  private record Search(
      String start, double startCost, Plan plan, int iterations, double recentGain) {}

  /** Sets up a cloud, by column, of a problem without noise. */
  public CloudOptimum(Problem problem, TimeGrid time, double[][] cloud) {
    this.problem = problem;
    this.time = time;
    this.cloud = cloud;
    rollout = new Rollout(problem, time, cloud[0].length, Partners.ALL);
  }

  /** The memory that one cloud takes. */
  public static long bytes(Shape shape, int steps, int agents) {
    long copies = 2 * Lbfgs.MEMORY + 4 * MOST_STARTS + 12;
    return Rollout.bytes(shape, steps, agents)
        + copies * steps * shape.dimension() * (agents + 3) * Double.BYTES;
  }

  /** Finds the optimum, from some controllers by name. */
  public Result solve(Map<String, Controller> starts, int mostIterations) {
    double[] smoothings = problem.objective().l1() > 0 ? SMOOTHINGS : new double[] {0};
    Search best =
        cheapest(starts).stream()
            .map(start -> improve(start, smoothings[0], Math.min(TRIAL_ITERATIONS, mostIterations)))
            .min(Comparator.comparingDouble(search -> search.plan.cost()))
            .orElseThrow();
    for (int stage = 0; stage < smoothings.length; stage++) {
      int left = (mostIterations - best.iterations) / (smoothings.length - stage);
      best = left > 0 ? improve(best, smoothings[stage], left) : best;
    }
    return new Result(
        best.plan.cost(), best.start, best.startCost, best.iterations, best.recentGain);
  }

  private List<Search> cheapest(Map<String, Controller> starts) {
    List<Search> kept = new ArrayList<>();
    String failure = "dt is probably too large";
    for (Map.Entry<String, Controller> start : starts.entrySet()) {
      try {
        Steering steering =
            new AveragedController(problem, start.getValue(), time, cloud[0].length);
        Plan plan = follow(steering);
        if (Double.isFinite(plan.cost())) {
          kept.add(new Search(start.getKey(), plan.cost(), plan, 0, 0));
        }
      } catch (InputException refused) {
        failure = String.valueOf(refused.getMessage());
      }
      kept.sort(Comparator.comparingDouble(Search::startCost));
      for (int k = kept.size() - 1; k > 0; k--) {
        double below = kept.get(k - 1).startCost;
        if (k >= MOST_STARTS || kept.get(k).startCost - below <= SAME_START * Math.abs(below)) {
          kept.remove(k);
        }
      }
    }
    if (kept.isEmpty()) {
      throw new InputException(
          "the optimum's cloud has no finite cost under any controller: " + failure);
    }
    return kept;
  }

  private Search improve(Search from, double smoothing, int mostIterations) {
    Objective objective = problem.objective();
    double typical =
        Math.max(from.plan.typicalControl(), 0.01 * objective.l1() / objective.controlWeight());
    rollout.smoothL1(smoothing * typical);
    Corrections corrections = new Corrections(problem, time, from.plan);
    Lbfgs.Function cost = costOf(corrections);
    Lbfgs search = new Lbfgs(cost, corrections.size());
    boolean isDone = false;
    while (!isDone && search.iterations() < mostIterations) {
      isDone = !search.iterate() || search.recentGain() <= TOLERANCE * Math.abs(search.value());
    }
    rollout.smoothL1(0);
    corrections.set(search.point());
    Plan reached = follow(corrections);
    return new Search(
        from.start,
        from.startCost,
        reached.cost() < from.plan.cost() ? reached : from.plan,
        from.iterations + search.iterations(),
        isDone ? 0 : search.recentGain() / Math.abs(search.value()));
  }

  private Lbfgs.Function costOf(Corrections corrections) {
    return new Lbfgs.Function() {
      @Override
      public double value(double[] z) {
        corrections.set(z);
        try {
          return rollout.forward(cloud, 0, corrections);
        } catch (InputException outsideFormulasDomain) {
          return Double.POSITIVE_INFINITY;
        }
      }

      @Override
      public double[] gradient() {
        rollout.backward(corrections);
        return corrections.gradient();
      }
    };
  }

  private Plan follow(Steering steering) {
    return Plan.of(rollout, problem.shape(), time.steps(), rollout.forward(cloud, 0, steering));
  }
}
