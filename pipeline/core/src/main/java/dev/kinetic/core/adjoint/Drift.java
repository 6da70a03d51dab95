package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.Jumps;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.Ring;
import dev.kinetic.core.step.Step;
import dev.kinetic.core.step.Term;
import org.jspecify.annotations.Nullable;

/** A model's drift in a cloud, with its reverse pass. */
interface Drift extends Term {
  /** The drift of a problem's model, whose comparisons may join some jumps. */
  static Drift of(Problem problem, Ring meetings, Step phases, @Nullable Jumps jumps) {
    return problem
        .coefficients()
        .<Drift>map(law -> new FormulaDrift(problem, phases.rates, law.newEvaluator(jumps)))
        .orElseGet(() -> new JavaDrift(problem.model(), meetings, phases));
  }

  /**
   * Writes the gradient of byDrift·drift to a batch of zeros.
   *
   * @param byDrift by column of the state and by lane
   * @param byPush by axis and agent. It gains the gradient of a drift that depends on the push.
   */
  void pullBack(double[][] byDrift, PairBatch pairs, PairBatch gradient, double[][] byPush);
}
