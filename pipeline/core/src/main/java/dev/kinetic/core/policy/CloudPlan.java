package dev.kinetic.core.policy;

import dev.kinetic.core.adjoint.Rollout;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.AgentSample;
import dev.kinetic.core.sample.WeightedCloud;
import java.io.Serializable;

/**
 * The small populations on which a policy learns.
 *
 * @param agents in each cloud, which is at most the pool's
 */
public record CloudPlan(Problem problem, TimeGrid time, AgentSample pool, int agents)
    implements Serializable {
  public CloudPlan {
    agents = Math.min(agents, pool.size());
  }

  /** The most memory that one worker takes, with a cloud on each of its threads. */
  public static long bytes(Problem problem, TimeGrid time, int agents) {
    return Descent.CLOUDS * Rollout.bytes(problem, time.steps(), agents);
  }

  /** The cost of one cloud of up to so many agents, in the problem as it is written. */
  public double cost(Policy policy, int size, long key) {
    return Cloud.forwardOnly(new CloudPlan(problem, time, pool, size), policy).cost(key);
  }

  WeightedCloud deal(long key) {
    return pool.deal(agents, Keys.child(key, 0));
  }
}
