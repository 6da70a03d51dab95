package dev.kinetic.core.meanfield;

import dev.kinetic.core.formula.AgentFormulas;
import java.util.function.IntUnaryOperator;

/** A quantity q(i, j) of an agent at node i with a partner at node j, such as its drift. */
interface Field {
  /** Masses below this add nothing to a sum in double precision, so their nodes are skipped. */
  double NEGLIGIBLE_MASS = 1e-24;

  /** out(i) += Σⱼ q(i, j)·masses(j): each node's mean over its partners. */
  void addMean(int step, double[] masses, double[] out);

  /** out(j) += Σᵢ weights(i)·q(i, j), up to a constant: what mass at j does to the others. */
  default void addInfluence(int step, double[] weights, double[] out) {}

  /** One of some formulas. */
  static Field of(NodeTerms nodes, AgentFormulas formulas, int index) {
    return of(new NodePairs(nodes, quantity(formulas, index)), formulas, formulas.seesPartner());
  }

  /** A quantity that changes from step to step if some formulas do. */
  static Field of(NodePairs pairs, AgentFormulas formulas, boolean seesPartner) {
    IntUnaryOperator equalStep = equalSteps(formulas);
    return seesPartner ? new PairTable(pairs, equalStep) : new NodeTable(pairs, equalStep);
  }

  static NodePairs.Quantity quantity(AgentFormulas formulas, int index) {
    AgentFormulas.Evaluator evaluator = formulas.newEvaluator();
    return pairs -> evaluator.evaluate(pairs)[index];
  }

  /** For each step, the earliest one at which some formulas are the same. */
  static IntUnaryOperator equalSteps(AgentFormulas formulas) {
    return formulas.seesTime() || !formulas.populationTerms().isEmpty() ? step -> step : step -> 0;
  }
}
