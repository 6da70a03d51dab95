package dev.kinetic.core.step;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.Jumps;
import dev.kinetic.core.model.PairBatch;
import org.jspecify.annotations.Nullable;

/** Formulas that each add to a column of the rates, or all to the only one. */
public final class FormulaTerm implements Term {
  public final AgentFormulas.Evaluator evaluator;
  final double[][] rates;
  private final boolean seesPartner;

  FormulaTerm(AgentFormulas formulas, @Nullable Jumps jumps, double[]... rates) {
    evaluator = formulas.newEvaluator(jumps);
    seesPartner = formulas.seesPartner();
    this.rates = rates;
  }

  @Override
  public void add(PairBatch pairs, Meetings meetings) {
    double[][] values = evaluator.evaluate(pairs);
    for (int formula = 0; formula < values.length; formula++) {
      meetings.collect(values[formula], rates[formula % rates.length]);
    }
  }

  @Override
  public boolean isZero() {
    return evaluator.columns.length == 0;
  }

  @Override
  public boolean seesPartner() {
    return seesPartner;
  }
}
