package dev.kinetic.core.control;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;

/**
 * The user's own feedback law.
 *
 * @param formulas an agent's control on each axis
 */
public record FormulaLaw(AgentFormulas formulas) implements Controller {
  @Override
  public PopulationTerms populationTerms() {
    return formulas.populationTerms();
  }

  @Override
  public Kernel newKernel() {
    AgentFormulas.Evaluator evaluator = formulas.newEvaluator();
    boolean seesPartner = formulas.seesPartner();
    return new Kernel() {
      @Override
      public void control(PairBatch pairs) {
        for (int side = 0; side < 2; side++) {
          double[][] values = evaluator.evaluate(pairs, side);
          double[][] controls = side == 0 ? pairs.controlA : pairs.controlB;
          for (int axis = 0; axis < controls.length; axis++) {
            System.arraycopy(values[axis], 0, controls[axis], 0, pairs.size);
          }
        }
      }

      @Override
      public boolean seesPartner() {
        return seesPartner;
      }
    };
  }
}
