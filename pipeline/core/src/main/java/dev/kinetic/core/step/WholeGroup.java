package dev.kinetic.core.step;

import dev.kinetic.core.formula.Jumps;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A group whose terms one thread finds all at once. */
public final class WholeGroup extends AgentGroup {
  public final TermFinder finder;
  private final CellList cells;
  private final double[] sums;

  public WholeGroup(Problem problem, PopulationTerms terms, int mostAgents) {
    this(problem, terms, mostAgents, null);
  }

  /** The terms' comparisons join some jumps, and so does the edge of each range. */
  public WholeGroup(Problem problem, PopulationTerms terms, int mostAgents, @Nullable Jumps jumps) {
    super(problem.shape(), problem.domain(), terms);
    Arrays.setAll(columns, column -> new double[column < shape.rowWidth() ? 0 : mostAgents]);
    size = mostAgents;
    weights = new double[mostAgents];
    Arrays.fill(weights, 1.0 / mostAgents);
    cells = new CellList(domain, shape.dimension());
    finder = new TermFinder(this, cells, jumps);
    sums = new double[terms.size()];
  }

  /** Sets each agent's share of the population. They add up to 1. */
  public void weigh(double[] shares) {
    System.arraycopy(shares, 0, weights, 0, size);
    isWeighted = Arrays.stream(weights).anyMatch(weight -> weight != weights[0]);
  }

  /** Borrows the columns of some rows, and those of their terms if they are wide. */
  public void take(double[][] rows) {
    System.arraycopy(rows, 0, columns, 0, rows.length);
    if (terms.hasRange()) {
      cells.sort(columns, size, terms.largestRange());
    }
  }

  /** Takes some rows, and finds their terms. Returns the {@link #columns}. */
  public double[][] findTerms(double[][] rows, double time) {
    take(rows);
    for (int pass = 0; pass < terms.passes().size(); pass++) {
      Arrays.fill(sums, 0);
      finder.find(pass, 0, size, time, sums);
      setMeans(terms.passes().get(pass), sums);
    }
    return columns;
  }
}
