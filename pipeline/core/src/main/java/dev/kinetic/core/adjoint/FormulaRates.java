package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.Jumps;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** All of a problem's formulas, averaged over each agent's meetings, and their reverse pass. */
final class FormulaRates {
  private final Shape shape;
  private final Meetings meetings;
  private final @Nullable FormulaDrift drift;
  private final Group force;
  private final Group noise;
  private final Group actuation;
  private final Group running;
  private final Group terminal;
  private final PairBatch gradient;
  private final double[][] byLane;

  /** Formulas that each add to a column of the agents' rates. */
  private record Group(int size, AgentFormulas.Evaluator evaluator) {
    Group(AgentFormulas formulas, Jumps jumps) {
      this(formulas.size(), formulas.newEvaluator(jumps));
    }
  }

  /**
   * See {@link FormulaDrift} for the share. A model in Java leaves its drift to {@link JavaDrift}.
   */
  FormulaRates(Problem problem, Meetings meetings, double pullShare, Jumps jumps, Jumps costJumps) {
    this.meetings = meetings;
    shape = problem.shape();
    drift =
        problem
            .coefficients()
            .map(law -> new FormulaDrift(shape, law, pullShare, jumps))
            .orElse(null);
    force = new Group(problem.force(), jumps);
    noise = new Group(problem.noise(), jumps);
    actuation = new Group(problem.actuation(), jumps);
    running = new Group(problem.objective().running(), costJumps);
    terminal = new Group(problem.objective().terminal(), costJumps);
    gradient = new PairBatch(shape);
    byLane = new double[shape.dimension()][PairBatch.CAPACITY];
  }

  boolean hasDrift() {
    return drift != null;
  }

  void evaluate(double[][] rows, double time, double dt, Rates rates) {
    rates.clear();
    if (actuation.size == 0) {
      Arrays.fill(rates.actuation, 1);
      Arrays.fill(rates.acting, 1);
    }
    for (int batch = 0; batch < meetings.batches(); batch++) {
      meetings.load(batch, rows, time, dt);
      if (drift != null) {
        drift.add(meetings, rates.drift);
      }
      add(force, rates.drift, shape.drivenOffset());
      add(noise, rates.noise, 0);
      addAll(running, rates.running);
      addAll(actuation, rates.actuation);
      if (actuation.size > 0) {
        double[] strength = actuation.evaluator.column(0);
        for (int lane = 0; lane < meetings.pairs.size; lane++) {
          byLane[0][lane] = strength[lane] == 0 ? 0 : 1;
        }
        meetings.addShares(0, byLane[0], rates.acting);
      }
    }
  }

  /** Adds the gradient of by·rates to {@code byState}. */
  void pullBack(
      double[][] rows,
      double time,
      double dt,
      Rates by,
      double[][] byState,
      @Nullable StiffMeetings stiff) {
    for (int batch = 0; batch < meetings.batches(); batch++) {
      begin(batch, rows, time, dt);
      gather(shape.dimension(), by.drift, shape.drivenOffset());
      if (drift != null) {
        drift.pullBack(byLane, meetings.pairs, gradient);
      }
      pullBack(force);
      if (stiff != null && (drift != null || force.size > 0)) {
        stiff.damp(byLane, 0, gradient, dt, meetings.pairs.size);
      }
      gather(noise.size, by.noise, 0);
      pullBack(noise);
      pullBackAll(running, by.running);
      pullBackAll(actuation, by.actuation);
      meetings.addShares(gradient, byState);
    }
  }

  /** Adds each agent's terminal cost to {@code out}. */
  void addTerminal(double[][] rows, double time, double[] out) {
    for (int batch = 0; terminal.size > 0 && batch < meetings.batches(); batch++) {
      meetings.load(batch, rows, time, 0);
      addAll(terminal, out);
    }
  }

  void pullBackTerminal(double[][] rows, double time, double[] by, double[][] byState) {
    for (int batch = 0; terminal.size > 0 && batch < meetings.batches(); batch++) {
      begin(batch, rows, time, 0);
      pullBackAll(terminal, by);
      meetings.addShares(gradient, byState);
    }
  }

  private void add(Group group, double[][] columns, int first) {
    group.evaluator.evaluate(meetings.pairs);
    for (int index = 0; index < group.size; index++) {
      meetings.addShares(0, group.evaluator.column(index), columns[first + index]);
    }
  }

  private void addAll(Group group, double[] sum) {
    group.evaluator.evaluate(meetings.pairs);
    for (int index = 0; index < group.size; index++) {
      meetings.addShares(0, group.evaluator.column(index), sum);
    }
  }

  private void begin(int batch, double[][] rows, double time, double dt) {
    meetings.load(batch, rows, time, dt);
    Accumulate.clear(gradient.a, meetings.pairs.size);
    Accumulate.clear(gradient.b, meetings.pairs.size);
  }

  private void gather(int count, double[][] columns, int first) {
    for (int index = 0; index < count; index++) {
      meetings.gather(0, columns[first + index], byLane[index]);
    }
  }

  private void pullBackAll(Group group, double[] bySum) {
    for (int index = 0; index < group.size; index++) {
      meetings.gather(0, bySum, byLane[index]);
    }
    pullBack(group);
  }

  private void pullBack(Group group) {
    if (group.size > 0) {
      group.evaluator.evaluate(meetings.pairs);
      group.evaluator.pullBack(byLane, meetings.pairs, gradient);
    }
  }
}
