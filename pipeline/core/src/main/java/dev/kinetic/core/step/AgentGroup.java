package dev.kinetic.core.step;

import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.problem.Domain;
import java.util.Arrays;

/**
 * Agents who see each other, in whole columns: an island, a cloud, or a frame of a recording. An
 * agent's <em>place</em> is its index in the columns.
 */
public class AgentGroup {
  public final Shape shape;
  public final Domain domain;
  public final PopulationTerms terms;

  /** The state, the traits and the terms. A column with one entry holds it for all agents. */
  public final double[][] columns;

  public int size;

  /** By place, the index in the population, or none where no controller asks. */
  public int[] ids = {};

  /** By place, the share of the population. Read only if {@link #isWeighted}. */
  public double[] weights = {};

  public boolean isWeighted;

  public AgentGroup(Shape shape, Domain domain, PopulationTerms terms) {
    this.shape = shape;
    this.domain = domain;
    this.terms = terms;
    columns = new double[shape.rowWidth() + terms.size()][0];
  }

  /** Fills the columns of a pass of means, from what {@link TermFinder#find} added up. */
  public void setMeans(PopulationTerms.Pass pass, double[] sums) {
    for (int term = 0; pass.isMean() && term < pass.size(); term++) {
      double mean = isWeighted ? sums[term] : sums[term] / size;
      Arrays.fill(columns[shape.rowWidth() + pass.first() + term], mean);
    }
  }
}
