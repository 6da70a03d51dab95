package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.step.FormulaTerm;
import dev.kinetic.core.step.GroupMeetings;
import dev.kinetic.core.step.Rates;
import dev.kinetic.core.step.Ring;
import dev.kinetic.core.step.Step;
import dev.kinetic.core.step.WholeGroup;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Takes a gradient back through what a group's meetings gave its agents: the rates, and then the
 * population terms that those read. For use by one thread.
 */
final class ReversePass {
  @Nullable StiffMeetings stiff;

  private final WholeGroup group;
  private final PairBatch gradient;

  /** The gradient by the group's columns, of which the state's are the caller's. */
  private final double[][] byColumn;

  private final double[][] byDrift;
  private double[][] byLane = {};

  ReversePass(WholeGroup group) {
    this.group = group;
    gradient = group.terms.newBatch(group.shape);
    int width = group.shape.width();
    byColumn = new double[group.terms.isEmpty() ? width : group.columns.length][group.size];
    byDrift = new double[width][PairBatch.CAPACITY];
  }

  /** Sets where the gradient by the state is added, until {@link #end}. */
  void begin(double[][] byState) {
    System.arraycopy(byState, 0, byColumn, 0, group.shape.width());
    for (int column = group.shape.width(); column < byColumn.length; column++) {
      Arrays.fill(byColumn[column], 0);
    }
  }

  /**
   * The reverse of {@link Step#findRates} for the drift, the force, the noise and the running cost.
   */
  void throughRates(Drift drift, Step step, Ring meetings, Rates by, double[][] byPush) {
    boolean seesPartner =
        drift.seesPartner()
            || step.force.seesPartner()
            || step.noise.seesPartner()
            || step.running.seesPartner();
    Ring among = seesPartner ? meetings : meetings.once();
    for (int batch = 0; among.has(batch); batch++) {
      PairBatch pairs = load(among, batch);
      for (int column = 0; column < byDrift.length; column++) {
        among.gather(0, by.drift[column], byDrift[column]);
      }
      drift.pullBack(byDrift, pairs, gradient, byPush);
      throughBatch(step.force.evaluator, among, by.driven);
      if (stiff != null) {
        stiff.damp(byDrift, pairs.shape.drivenOffset(), gradient, pairs.dt[0], pairs.size);
      }
      throughBatch(step.noise.evaluator, among, by.noise);
      throughBatch(step.running.evaluator, among, by.running);
      among.addShares(gradient, byColumn);
    }
  }

  /** The same for a term that has a pass of its own. */
  void through(FormulaTerm term, Ring meetings, double[] by) {
    if (!term.isZero()) {
      through(term.evaluator, term.seesPartner() ? meetings : meetings.once(), by);
    }
  }

  /** Through each agent's mean of some formulas, with a gradient for each or one for all. */
  void through(AgentFormulas.Evaluator formulas, GroupMeetings among, double[]... by) {
    for (int batch = 0; among.has(batch); batch++) {
      load(among, batch);
      throughBatch(formulas, among, by);
      among.addShares(gradient, byColumn);
    }
  }

  /** Moves what the terms' columns have gained into the state's. */
  void end(double time) {
    for (int index = group.terms.passes().size() - 1; index >= 0; index--) {
      PopulationTerms.Pass pass = group.terms.passes().get(index);
      int first = group.shape.rowWidth() + pass.first();
      double[][] by = Arrays.copyOfRange(byColumn, first, first + pass.size());
      for (int term = 0; pass.isMean() && term < by.length; term++) {
        double total = Columns.sum(by[term], group.size);
        Arrays.fill(by[term], 0);
        Accumulate.scaled(by[term], total, group.weights, group.size);
      }
      through(group.finder.evaluators[index], group.finder.meet(index, 0, group.size, time), by);
    }
  }

  private PairBatch load(GroupMeetings among, int batch) {
    PairBatch pairs = among.load(batch);
    Accumulate.clear(gradient.a, pairs.size);
    Accumulate.clear(gradient.b, pairs.size);
    return pairs;
  }

  private void throughBatch(AgentFormulas.Evaluator formulas, GroupMeetings among, double[]... by) {
    int count = formulas.columns.length;
    byLane = byLane.length < count ? new double[count][PairBatch.CAPACITY] : byLane;
    for (int formula = 0; formula < count; formula++) {
      among.gather(0, by[formula % by.length], byLane[formula]);
    }
    if (count > 0) {
      formulas.evaluate(among.pairs);
      formulas.pullBack(byLane, among.pairs, gradient);
    }
  }
}
