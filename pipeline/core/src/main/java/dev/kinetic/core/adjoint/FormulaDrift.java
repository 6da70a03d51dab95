package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.model.IsotropicDrift;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.CoefficientDrift;
import dev.kinetic.core.step.Rates;

/** An {@link IsotropicDrift} whose coefficients are formulas, and so have exact derivatives. */
final class FormulaDrift extends CoefficientDrift implements Drift {
  private static final int SELF = 0;
  private static final int ALIGNMENT = 1;
  private static final int ATTRACTION = 2;

  private final AgentFormulas.Evaluator formulas;
  private final double[][] factors;
  private final double[][] byFactor = new double[3][PairBatch.CAPACITY];

  FormulaDrift(Problem problem, Rates rates, AgentFormulas.Evaluator formulas) {
    super(problem, rates, formulas::evaluate);
    this.formulas = formulas;
    factors = formulas.columns;
  }

  @Override
  public void pullBack(double[][] byDrift, PairBatch pairs, PairBatch gradient, double[][] byPush) {
    int n = pairs.size;
    formulas.evaluate(pairs);
    Accumulate.clear(byFactor, n);
    for (int axis = 0; axis < pairs.shape.dimension(); axis++) {
      int y = pairs.shape.drivenOffset() + axis;
      if (law.terms().self()) {
        Columns.addProduct(byFactor[SELF], byDrift[y], pairs.a[y], n);
        Columns.addProduct(gradient.a[y], byDrift[y], factors[SELF], n);
      }
      if (law.terms().alignment()) {
        pullBackDifference(ALIGNMENT, y, byDrift[y], pairs, gradient);
      }
      if (law.terms().attraction()) {
        pullBackDifference(ATTRACTION, axis, byDrift[y], pairs, gradient);
      }
    }
    formulas.pullBack(byFactor, pairs, gradient);
  }

  private void pullBackDifference(
      int term, int column, double[] by, PairBatch pairs, PairBatch gradient) {
    Columns.addScaledDifference(byFactor[term], by, pairs.b[column], pairs.a[column], pairs.size);
    Accumulate.product(gradient.a[column], -1, by, factors[term], pairs.size);
    Columns.addProduct(gradient.b[column], by, factors[term], pairs.size);
  }
}
