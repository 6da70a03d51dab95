package dev.kinetic.core.problem;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.numeric.Columns;

/** Formulas, evaluated for both agents of each pair. For use by one thread. */
public final class BothSides {
  private final AgentFormulas.Evaluator[] sides;

  public BothSides(AgentFormulas formulas) {
    sides = new AgentFormulas.Evaluator[] {formulas.newEvaluator(), formulas.newEvaluator()};
  }

  public void evaluate(PartnerViews views) {
    sides[0].evaluate(views.view(0));
    sides[1].evaluate(views.view(1));
  }

  /** One formula's values on one side. A formula such as x1 is the state's own column. */
  public double[] column(int side, int index) {
    return sides[side].column(index);
  }

  /** The sum of one formula over the first n agents of so many sides, in a fixed order. */
  public double sum(int index, int sideCount, int n) {
    double sum = 0;
    for (int side = 0; side < sideCount; side++) {
      sum += Columns.sum(column(side, index), n);
    }
    return sum;
  }
}
