package dev.kinetic.core.step;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Accumulate;

/** Formulas that each add to a column of the rates. */
public final class FormulaTerm implements Term {
  public final int size;
  public final AgentFormulas.Evaluator evaluator;

  private final boolean seesPartner;
  private final Place place;

  /** Where a formula's values go. */
  @FunctionalInterface
  interface Place {
    double[] in(Rates rates, int formula);
  }

  FormulaTerm(AgentFormulas formulas, AgentFormulas.Evaluator evaluator, Place place) {
    size = formulas.size();
    seesPartner = formulas.seesPartner();
    this.evaluator = evaluator;
    this.place = place;
  }

  public double[] column(Rates rates, int formula) {
    return place.in(rates, formula);
  }

  @Override
  public void add(PairBatch pairs, Meetings meetings, Rates rates) {
    evaluator.evaluate(pairs);
    for (int formula = 0; formula < size; formula++) {
      double[] lanes = meetings.lanesFor(column(rates, formula));
      Accumulate.scaled(lanes, 1, evaluator.column(formula), pairs.size);
      meetings.collect(lanes, column(rates, formula));
    }
  }

  @Override
  public boolean isZero() {
    return size == 0;
  }

  @Override
  public boolean seesPartner() {
    return seesPartner;
  }
}
