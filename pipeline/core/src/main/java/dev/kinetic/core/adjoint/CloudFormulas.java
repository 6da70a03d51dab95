package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.Ring;
import dev.kinetic.core.step.WholeGroup;

/**
 * Some formulas for each agent of a cloud, with the population terms that they need. If they see
 * the partner, they are averaged over all others. Arrays are by column, and then by agent. For use
 * by one thread.
 */
public final class CloudFormulas {
  private final WholeGroup cloud;
  private final Ring meetings;
  private final AgentFormulas.Evaluator evaluator;
  private final ReversePass reverse;
  private final double[][] values;

  public CloudFormulas(Problem problem, AgentFormulas formulas, int agents) {
    cloud = new WholeGroup(problem, formulas.populationTerms(), agents);
    meetings = formulas.seesPartner() ? new Ring(cloud) : Ring.alone(cloud);
    evaluator = formulas.newEvaluator();
    reverse = new ReversePass(cloud);
    values = new double[formulas.size()][agents];
  }

  /** Sets each agent's share of the population. They add up to 1. */
  public void weigh(double[] shares) {
    cloud.weigh(shares);
  }

  /** A column for each formula, which the next call overwrites. */
  public double[][] evaluate(double[][] rows, double time) {
    meet(rows, time).average(evaluator::evaluate, values);
    return values;
  }

  /** Adds the gradient of Σ byFormula·formula at these rows to that by the state. */
  public void pullBack(double[][] rows, double time, double[][] byFormula, double[][] byState) {
    reverse.begin(byState);
    reverse.through(evaluator, meet(rows, time), byFormula);
    reverse.end(time);
  }

  private Ring meet(double[][] rows, double time) {
    cloud.findTerms(rows, time);
    meetings.begin(0, cloud.size, time, 0);
    return meetings;
  }
}
