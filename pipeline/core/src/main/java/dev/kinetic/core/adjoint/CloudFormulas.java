package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.AgentBatch;

/**
 * Some formulas for each agent of a cloud, with the population terms that they need. One that sees
 * the partner is averaged over all others. Arrays are by column, and then by agent. For use by one
 * thread.
 */
public final class CloudFormulas {
  private final int agents;
  private final CloudTerms terms;
  private final AgentBatch batch;
  private final AgentFormulas.Evaluator evaluator;
  private final double[][] values;
  private final double[][] byLane;

  public CloudFormulas(Problem problem, AgentFormulas given, int agents) {
    this.agents = agents;
    AgentFormulas formulas = given.overAllPartners();
    PopulationTerms needed = formulas.populationTerms();
    PairBatch pairs = needed.newBatch(problem.shape());
    terms = new CloudTerms(problem, needed, agents);
    batch = AgentBatch.ofAllColumns(pairs);
    evaluator = formulas.newEvaluator();
    values = new double[formulas.size()][agents];
    byLane = new double[formulas.size()][PairBatch.CAPACITY];
  }

  /** Sets each agent's share of the population. They add up to 1. */
  public void weigh(double[] shares) {
    terms.weigh(shares);
  }

  /** A column for each formula, which the next call overwrites. */
  public double[][] evaluate(double[][] rows, double time) {
    double[][] wide = terms.find(rows, time);
    for (int first = 0; first < agents; first += PairBatch.CAPACITY) {
      PairBatch pairs = batch.load(wide, first, agents, time);
      evaluator.evaluate(pairs);
      for (int formula = 0; formula < values.length; formula++) {
        System.arraycopy(evaluator.column(formula), 0, values[formula], first, pairs.size);
      }
    }
    return values;
  }

  /** Adds the gradient of Σ byFormula·formula at these rows to that by the state. */
  public void pullBack(double[][] rows, double time, double[][] byFormula, double[][] byState) {
    double[][] wide = terms.find(rows, time);
    terms.widen(byState);
    for (int first = 0; first < agents; first += PairBatch.CAPACITY) {
      PairBatch pairs = batch.load(wide, first, agents, time);
      for (int formula = 0; formula < byLane.length; formula++) {
        System.arraycopy(byFormula[formula], first, byLane[formula], 0, pairs.size);
      }
      terms.pullBack(evaluator, byLane, pairs, first);
    }
    terms.pullBack(wide, time);
  }
}
