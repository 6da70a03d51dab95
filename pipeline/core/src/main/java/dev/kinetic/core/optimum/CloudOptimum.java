package dev.kinetic.core.optimum;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.Partners;
import dev.kinetic.core.adjoint.Rollout;
import dev.kinetic.core.adjoint.Steering;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.WeightedCloud;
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
  private static final int MOST_STARTS = 3;
  private static final int TRIAL_ITERATIONS = 10;

  /**
   * Starts whose costs agree to this share are taken for one, as networks that imitate exact are.
   */
  private static final double SAME_START = 0.03;

  /** Jumps and the corner of an l1 price are rounded off by these shares, in turn. */
  private static final double[] SMOOTHINGS = {0.1, 0.03, 0.01, 0.002, 0.0003};

  private final Problem problem;
  private final TimeGrid time;
  private final WeightedCloud cloud;
  private final OpenLoop openLoop;

  /**
   * What a cloud came to.
   *
   * @param start the controller from which the search began
   * @param recentGain the share of the cost that the last ten iterations still saved
   */
  public record Result(
      double cost, String start, double startCost, int iterations, double recentGain)
      implements Serializable {}

  /** The plan is the cheapest so far. The latest may be dearer, on its way across a jump. */
  private record Search(
      String start, Plan first, Plan latest, Plan plan, int iterations, double recentGain) {
    double startCost() {
      return first.cost();
    }
  }

  /** Sets up a cloud of a problem without noise. */
  public CloudOptimum(Problem problem, TimeGrid time, WeightedCloud cloud) {
    this.problem = problem;
    this.time = time;
    this.cloud = cloud;
    Rollout rollout = new Rollout(problem, time, cloud.size(), Partners.ALL);
    openLoop = new OpenLoop(problem, time, rollout, cloud, 0);
  }

  /** The memory that one cloud takes. */
  public static long bytes(Problem problem, int steps, int agents) {
    long copies = 2 * Lbfgs.MEMORY + 4 * MOST_STARTS + 12;
    return Rollout.bytes(problem, steps, agents)
        + copies * steps * problem.shape().dimension() * (agents + 3) * Double.BYTES;
  }

  /** Whether the work of a cloud grows as the square of its agents. */
  public static boolean meetsAllPairs(Problem problem) {
    return problem.motionSeesPartner()
        || problem.actuation().seesPartner()
        || problem.objective().running().seesPartner()
        || problem.populationTerms().ranges().contains(Double.POSITIVE_INFINITY);
  }

  /** Finds the optimum, from some controllers by name. */
  public Result solve(Map<String, Controller> starts, int mostIterations) {
    double[] smoothings = openLoop.needsSmoothing() ? SMOOTHINGS : new double[] {0};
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
        best.plan.cost(), best.start, best.startCost(), best.iterations, best.recentGain);
  }

  private List<Search> cheapest(Map<String, Controller> starts) {
    List<Search> kept = new ArrayList<>();
    String failure = "dt is probably too large";
    for (Map.Entry<String, Controller> start : starts.entrySet()) {
      try {
        Steering steering = new AveragedController(problem, start.getValue(), time, cloud);
        Plan plan = openLoop.follow(steering);
        if (Double.isFinite(plan.cost())) {
          kept.add(new Search(start.getKey(), plan, plan, plan, 0, 0));
        }
      } catch (InputException refused) {
        failure = String.valueOf(refused.getMessage());
      }
      kept.sort(Comparator.comparingDouble(Search::startCost));
      for (int k = kept.size() - 1; k > 0; k--) {
        double below = kept.get(k - 1).startCost();
        if (k >= MOST_STARTS || kept.get(k).startCost() - below <= SAME_START * Math.abs(below)) {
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
    boolean isLast = smoothing <= SMOOTHINGS[SMOOTHINGS.length - 1];
    Plan start = isLast || !Double.isFinite(from.latest.cost()) ? from.plan : from.latest;
    OpenLoop.Result reached =
        openLoop.improve(start, from.first.distances(), smoothing, mostIterations);
    return new Search(
        from.start,
        from.first,
        reached.plan(),
        reached.plan().cost() < from.plan.cost() ? reached.plan() : from.plan,
        from.iterations + reached.iterations(),
        reached.recentGain());
  }
}
