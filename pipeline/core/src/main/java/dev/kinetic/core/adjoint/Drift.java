package dev.kinetic.core.adjoint;

import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.step.Term;

/** A model's drift in a cloud, with its reverse pass. */
interface Drift extends Term {
  /**
   * Writes the gradient of byDrift·drift to a batch of zeros.
   *
   * @param byDrift by column of the state and by lane
   * @param byPush by axis and agent. It gains the gradient of a drift that depends on the push.
   */
  void pullBack(double[][] byDrift, PairBatch pairs, PairBatch gradient, double[][] byPush);
}
