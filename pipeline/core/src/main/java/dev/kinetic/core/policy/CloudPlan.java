package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.adjoint.Rollout;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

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

  /** A sample of up to so many agents, on which to judge controllers. */
  public Contest contest(int size, long key) {
    return new Contest(problem, time, AgentPool.of(pool, size, key), key);
  }

  /** The policy with these hidden layers from which training starts. */
  public Policy untrained(List<Layer> hidden, long key, Threads threads) {
    return Untrained.atTheStart(this, key).alongThePilot(key, threads).policy(hidden, key);
  }

  /** Why an untrained policy has no finite cost, if a formula or the model says why. */
  public Optional<String> fault(long key) {
    try {
      new Cloud(this, Untrained.atTheStart(this, key).policy(List.of(), key)).simulate(key);
      return Optional.empty();
    } catch (InputException fault) {
      return Optional.ofNullable(fault.getMessage());
    }
  }
}
