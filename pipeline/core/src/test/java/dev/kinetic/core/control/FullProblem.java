package dev.kinetic.core.control;

import dev.kinetic.core.model.DenseLaw;
import dev.kinetic.core.model.DenseModel;
import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.ModelProvider;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.PairStates;
import java.util.Map;

/** An isotropic model written out as the paper's dense matrices, for the dense solver. */
record FullProblem(IsotropicModel model) implements ModelProvider {
  static DenseModel of(IsotropicModel model) {
    return Models.dense(new FullProblem(model), model.shape().dimension(), model.cost(), Map.of());
  }

  @Override
  public String name() {
    return "full " + model.name();
  }

  @Override
  public int order() {
    return model.shape().order();
  }

  @Override
  public DenseLaw newLaw(int d, Map<String, Double> parameters) {
    Dynamics dynamics = model.newDynamics();
    PairBatch pair = new PairBatch(model.shape());
    pair.size = 1;
    int driven = 2 * model.shape().drivenOffset();
    return (state, dt, a, b) -> {
      PairStates.put(state, pair, 0);
      dynamics.freeze(pair);
      for (int own = 0; own < 2 * d; own++) {
        PairBatch.Coefficients of = own < d ? pair.coefficientsA : pair.coefficientsB;
        int other = (own + d) % (2 * d);
        double[] row = a[driven + own];
        row[driven + own] += dt * (of.self[0] - of.alignment[0]);
        row[driven + other] += dt * of.alignment[0];
        row[own] -= dt * of.attraction[0];
        row[other] += dt * of.attraction[0];
      }
    };
  }
}
