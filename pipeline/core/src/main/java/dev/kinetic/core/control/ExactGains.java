package dev.kinetic.core.control;

import dev.kinetic.core.model.Interaction.Terms;
import dev.kinetic.core.model.IsotropicModel;

/** Picks the smallest Riccati equation that holds a model's terms. */
record ExactGains(IsotropicModel model) implements GainLaw {
  @Override
  public Kernel newKernel() {
    Terms terms = model.interaction().terms();
    double differenceWeight = 1 / model.cost().controlWeight();
    double meanWeight = model.cost().isConsensus() ? 0 : differenceWeight;
    if (terms.attraction() && model.shape().order() == 2) {
      return new ThreeModeGains(differenceWeight, meanWeight);
    }
    return terms.symmetric()
        ? new ScalarGains(terms, differenceWeight, meanWeight)
        : new TwoModeGains(differenceWeight, meanWeight);
  }
}
