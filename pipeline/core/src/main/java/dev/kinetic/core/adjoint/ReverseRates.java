package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.step.FormulaTerm;
import dev.kinetic.core.step.Rates;
import dev.kinetic.core.step.Step;
import org.jspecify.annotations.Nullable;

/** The reverse of {@link Step#findRates}: adds the gradient of by·rates to that by the state. */
final class ReverseRates {
  @Nullable StiffMeetings stiff;

  private final CloudMeetings meetings;
  private final Rates by;
  private final PairBatch gradient;
  private final double[][] byDrift;
  private final double[][] byFormula;

  ReverseRates(Shape shape, PopulationTerms terms, CloudMeetings meetings, Rates by) {
    this.meetings = meetings;
    this.by = by;
    gradient = terms.newBatch(shape);
    byDrift = new double[shape.width()][PairBatch.CAPACITY];
    byFormula = new double[shape.dimension()][PairBatch.CAPACITY];
  }

  /** Through the drift, the force, the noise and the running cost. */
  void pullBack(Drift drift, Step step, double[][] byState, double[][] byPush) {
    boolean seesPartner =
        drift.seesPartner()
            || step.force.seesPartner()
            || step.noise.seesPartner()
            || step.running.seesPartner();
    CloudMeetings needed = seesPartner ? meetings : meetings.once();
    for (int batch = 0; needed.has(batch); batch++) {
      PairBatch pairs = begin(needed, batch);
      for (int column = 0; column < byDrift.length; column++) {
        needed.gather(0, by.drift[column], byDrift[column]);
      }
      drift.pullBack(byDrift, pairs, gradient, byPush);
      pullBack(step.force, needed, pairs);
      if (stiff != null) {
        stiff.damp(byDrift, pairs.shape.drivenOffset(), gradient, pairs.dt[0], pairs.size);
      }
      pullBack(step.noise, needed, pairs);
      pullBack(step.running, needed, pairs);
      needed.addShares(gradient, byState);
    }
  }

  /** Through a term that has a pass of its own. */
  void pullBack(FormulaTerm term, double[][] byState) {
    CloudMeetings needed = term.seesPartner() ? meetings : meetings.once();
    for (int batch = 0; !term.isZero() && needed.has(batch); batch++) {
      pullBack(term, needed, begin(needed, batch));
      needed.addShares(gradient, byState);
    }
  }

  private PairBatch begin(CloudMeetings among, int batch) {
    PairBatch pairs = among.load(batch);
    Accumulate.clear(gradient.a, pairs.size);
    Accumulate.clear(gradient.b, pairs.size);
    return pairs;
  }

  private void pullBack(FormulaTerm term, CloudMeetings among, PairBatch pairs) {
    for (int formula = 0; formula < term.size; formula++) {
      among.gather(0, term.column(by, formula), byFormula[formula]);
    }
    if (!term.isZero()) {
      term.evaluator.evaluate(pairs);
      term.evaluator.pullBack(byFormula, pairs, gradient);
    }
  }
}
