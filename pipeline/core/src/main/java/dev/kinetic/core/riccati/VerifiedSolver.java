package dev.kinetic.core.riccati;

import static dev.kinetic.core.riccati.Matrices.largest;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Runs doubling in double precision until the {@link ErrorBound} vouches for its result. */
record VerifiedSolver(Balance balance, Reduction reduction) {
  /** One pass solves and the next refines. More than three gain nothing. */
  private static final int MAX_PASSES = 3;

  /**
   * The answer of the balanced equation, or nothing if double precision does not suffice.
   *
   * <p>The recursion from Q keeps the digits of X's small entries, but misses growing modes that
   * the cost sees barely or not at all. The later starts are positive on more and more of those.
   */
  Optional<SolutionAndGain> solve() {
    return from(reduction.equation().q())
        .or(() -> from(positiveOnDrivenStates()))
        .or(() -> from(Matrices.shifted(reduction.equation().q(), 1)));
  }

  private DMatrixRMaj positiveOnDrivenStates() {
    DMatrixRMaj driven = CommonOps_DDRM.transpose(reduction.equation().b(), null);
    CommonOps_DDRM.divide(driven, Math.max(Double.MIN_NORMAL, largest(driven)));
    DMatrixRMaj start = reduction.equation().q().copy();
    Products.addSymmetric(driven, driven, start);
    return start;
  }

  private Optional<SolutionAndGain> from(DMatrixRMaj start) {
    Equation equation = reduction.equation();
    Iterate iterate = Iterate.at(equation, start);
    for (int pass = 0; pass < MAX_PASSES; pass++) {
      Optional<DMatrixRMaj> x = Doubling.from(equation, iterate);
      if (x.isEmpty()) {
        break;
      }
      iterate = Iterate.at(equation, x.get());
      SolutionAndGain answer = reduction.undo(new SolutionAndGain(iterate.x(), iterate.k()));
      if (ErrorBound.of(equation, iterate).filter(bound -> isSmall(bound, answer)).isPresent()) {
        return Optional.of(answer);
      }
    }
    return Optional.empty();
  }

  private boolean isSmall(ErrorBound bound, SolutionAndGain answer) {
    DMatrixRMaj states = reduction.undoBound(bound.states());
    return answer.tolerates(largest(states), largest(bound.inputs()))
        && balance
            .undo(answer)
            .tolerates(
                balance.largestPerState(states), balance.largestInGivenInputs(bound.inputs()));
  }
}
