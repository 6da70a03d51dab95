package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.Step;
import dev.kinetic.core.step.Term;
import java.util.function.Function;

/** A model's drift in a cloud, with its reverse pass. */
interface Drift extends Term {
  /** The drift of a problem's model, whose formulas get their evaluator from a function. */
  static Drift of(
      Problem problem,
      CloudMeetings meetings,
      Step phases,
      Function<AgentFormulas, AgentFormulas.Evaluator> evaluators) {
    return problem
        .coefficients()
        .<Drift>map(law -> new FormulaDrift(problem.shape(), law, evaluators.apply(law)))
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
