package dev.kinetic.core.step;

import dev.kinetic.core.model.IsotropicDrift;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.problem.Problem;
import java.util.function.Function;

/** The drift of an isotropic model, from the three coefficients that a function gives a batch. */
public class CoefficientDrift implements Term {
  protected final IsotropicDrift law;
  private final boolean seesPartner;
  private final Rates rates;
  private final Function<PairBatch, double[][]> coefficients;

  public CoefficientDrift(
      Problem problem, Rates rates, Function<PairBatch, double[][]> coefficients) {
    law =
        new IsotropicDrift(
            problem.shape(), ((IsotropicModel) problem.model()).interaction().terms());
    seesPartner = problem.driftSeesPartner();
    this.rates = rates;
    this.coefficients = coefficients;
  }

  @Override
  public void add(PairBatch pairs, Meetings meetings) {
    double[][] factors = coefficients.apply(pairs);
    for (int axis = 0; axis < rates.driven.length; axis++) {
      double[] lanes = meetings.lanesFor(rates.driven[axis]);
      law.add(lanes, factors, pairs.a, pairs.b, axis, pairs.size);
      meetings.collect(lanes, rates.driven[axis]);
    }
  }

  @Override
  public boolean seesPartner() {
    return seesPartner;
  }
}
