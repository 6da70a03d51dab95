package dev.kinetic.core.policy;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.network.Panels;

/** A policy as the feedback law of one problem, whose parameters its formulas may read. */
record PolicyController(Policy policy, Sight sight) implements Controller {
  @Override
  public PopulationTerms populationTerms() {
    return sight.formulas().populationTerms();
  }

  @Override
  public Kernel newKernel() {
    PolicyPass pass = new PolicyPass(policy, sight.columns(), Panels.fastest());
    AgentFormulas.Evaluator formulas = sight.formulas().newEvaluator();
    double[][] table = new double[sight.width()][];
    int rowWidth = sight.shape().rowWidth();
    return new Kernel() {
      @Override
      public void control(PairBatch pairs) {
        for (int side = 0; side < 2; side++) {
          System.arraycopy(side == 0 ? pairs.a : pairs.b, 0, table, 0, rowWidth);
          System.arraycopy(
              formulas.evaluate(pairs, side), 0, table, rowWidth, table.length - rowWidth);
          pass.control(pairs.time, table, pairs.size, side == 0 ? pairs.controlA : pairs.controlB);
        }
      }

      @Override
      public boolean seesPartner() {
        return false;
      }
    };
  }
}
