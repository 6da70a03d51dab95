package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.Rollout;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import java.io.Serializable;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The small populations on which a policy learns.
 *
 * @param agents in each cloud, which is at most the pool's
 */
public record CloudPlan(Problem problem, TimeGrid time, AgentPool pool, int agents)
    implements Serializable {
  /** The most memory that one worker takes, with a cloud on each of its threads. */
  public static long bytes(Problem problem, TimeGrid time, int agents) {
    return Descent.CLOUDS * Rollout.bytes(problem.shape(), time.steps(), agents);
  }

  /** A policy's cost on each of some clouds, or NaN on one that overflows. */
  public double[] costs(Policy policy, int clouds, long key) {
    Cloud cloud = new Cloud(this, policy);
    return IntStream.range(0, clouds)
        .mapToDouble(one -> cloud.cost(Keys.child(key, one)))
        .toArray();
  }

  /** Why a policy has no finite cost on a cloud, if a formula or the model said why. */
  public Optional<String> fault(Policy policy, long key) {
    try {
      new Cloud(this, policy).simulate(Keys.child(key, 0));
      return Optional.empty();
    } catch (InputException fault) {
      return Optional.ofNullable(fault.getMessage());
    }
  }
}
