package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.Formula;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.problem.Problem;
import java.util.List;

/** How large a cloud must be for its agents to have neighbours within the ranges of formulas. */
public final class Neighbourhood {
  /** With so many on average, one agent in 3,000 has none. */
  public static final int NEIGHBOURS = 8;

  private Neighbourhood() {}

  /**
   * The least count of agents that gives each some {@link #NEIGHBOURS} within the shortest range,
   * or the whole population if that does not. It is 0 where there is no range.
   *
   * @param sample agents of equal weight, by column
   */
  public static int agentsNeeded(
      Problem problem, PopulationTerms terms, double[][] sample, int population) {
    if (!terms.hasRange()) {
      return 0;
    }
    Formula within = new Formula("neighbours", "mean(others(1, " + terms.ranges().get(0) + "))");
    AgentFormulas compiled = problem.language().compile(List.of(within));
    double share = new CloudFormulas(problem, compiled, sample[0].length).evaluate(sample, 0)[0][0];
    return (int) Math.min(population, 1 + Math.ceil(NEIGHBOURS / share));
  }
}
