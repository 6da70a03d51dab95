package dev.kinetic.core.policy;

import dev.kinetic.core.adjoint.Partners;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.sample.AgentSample;
import dev.kinetic.core.sample.WeightedCloud;
import java.io.Serializable;
import java.util.List;

/**
 * The small populations on which a policy learns.
 *
 * @param agents in each cloud, which is at most the pool's
 */
public record CloudPlan(
    Problem problem, TimeGrid time, Partners partners, AgentSample pool, int agents)
    implements Serializable {
  public CloudPlan {
    agents = Math.min(agents, pool.size());
  }

  /** The cost of one cloud, in the problem as it is written. */
  public double cost(Policy policy, long key) {
    return Cloud.forwardOnly(this, policy).cost(key);
  }

  /** Whether a cloud's work grows as the square of its agents, under a policy of these inputs. */
  public boolean isQuadratic(List<PolicyInput> inputs) {
    return partners == Partners.ALL
        || problem.populationTerms().hasOthers()
        || Inputs.formulas(inputs, problem.language()).populationTerms().hasOthers();
  }

  WeightedCloud deal(long key) {
    return pool.deal(agents, Keys.child(key, 0));
  }
}
