package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.CellList;
import dev.kinetic.core.step.Neighbours;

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
    double share = shareWithin(problem, sample, terms.ranges().get(0));
    return (int) Math.min(population, 1 + Math.ceil(NEIGHBOURS / share));
  }

  private static double shareWithin(Problem problem, double[][] sample, double range) {
    int n = sample[0].length;
    CellList cells = new CellList(problem.domain(), problem.shape().dimension());
    cells.sort(sample, n, range);
    Neighbours neighbours = new Neighbours(PopulationTerms.NONE.newBatch(problem.shape()));
    neighbours.loadOnly(column -> false, column -> false);
    neighbours.begin(cells, range, sample, 0, 0);
    long pairs = 0;
    for (int batch = 0; neighbours.has(batch); batch++) {
      pairs += neighbours.load(batch).size;
    }
    return pairs / Math.max(1, n * (n - 1.0));
  }
}
