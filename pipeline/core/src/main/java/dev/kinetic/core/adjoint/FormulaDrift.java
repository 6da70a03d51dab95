package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.model.Interaction.Terms;
import dev.kinetic.core.model.IsotropicDrift;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.step.Meetings;
import dev.kinetic.core.step.Rates;
import java.util.Arrays;

/** An {@link IsotropicDrift} whose coefficients are formulas, and so have exact derivatives. */
final class FormulaDrift implements Drift {
  private static final int SELF = 0;
  private static final int ALIGNMENT = 1;
  private static final int ATTRACTION = 2;

  private final IsotropicDrift law;
  private final boolean seesPartner;
  private final AgentFormulas.Evaluator formulas;
  private final double[][] factors = new double[3][];
  private final double[][] byFactor = new double[3][PairBatch.CAPACITY];

  FormulaDrift(Shape shape, AgentFormulas of, AgentFormulas.Evaluator formulas) {
    Terms terms = new Terms(!of.is(SELF, 0), !of.is(ALIGNMENT, 0), !of.is(ATTRACTION, 0), false);
    law = new IsotropicDrift(shape, terms);
    this.formulas = formulas;
    seesPartner = terms.alignment() || terms.attraction() || of.seesPartner();
  }

  @Override
  public boolean seesPartner() {
    return seesPartner;
  }

  @Override
  public void add(PairBatch pairs, Meetings meetings, Rates rates) {
    evaluate(pairs);
    for (int axis = 0; axis < rates.driven.length; axis++) {
      double[] lanes = meetings.lanesFor(rates.driven[axis]);
      law.add(lanes, factors, pairs.a, pairs.b, axis, pairs.size);
      meetings.collect(lanes, rates.driven[axis]);
    }
  }

  @Override
  public void pullBack(double[][] byDrift, PairBatch pairs, PairBatch gradient, double[][] byPush) {
    int n = pairs.size;
    evaluate(pairs);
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

  private void evaluate(PairBatch pairs) {
    formulas.evaluate(pairs);
    Arrays.setAll(factors, formulas::column);
  }
}
