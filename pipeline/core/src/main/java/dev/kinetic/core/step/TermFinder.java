package dev.kinetic.core.step;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.formula.PopulationTerms.Pass;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Problem;
import java.util.List;

/**
 * Runs the passes of some {@link PopulationTerms} on a part of a group's wide rows, which hold the
 * results of the earlier passes. The caller splits the work. For use by one thread.
 */
public final class TermFinder {
  private final int rowWidth;
  private final List<Pass> passes;
  private final AgentFormulas.Evaluator[] evaluators;
  private final AgentBatch[] batches;

  public TermFinder(Problem problem, PopulationTerms terms) {
    rowWidth = problem.shape().rowWidth();
    passes = terms.passes();
    evaluators = new AgentFormulas.Evaluator[passes.size()];
    batches = new AgentBatch[passes.size()];
    for (int index = 0; index < passes.size(); index++) {
      Pass pass = passes.get(index);
      evaluators[index] = pass.formulas().newEvaluator();
      batches[index] = AgentBatch.of(terms.newBatch(problem.shape()), pass);
    }
  }

  /** For a pass of means: adds what n agents give each of its terms to {@code sums}. */
  public void addSums(int pass, double[][] wide, int from, int n, double time, double[] sums) {
    for (int first = from; first < from + n; first += PairBatch.CAPACITY) {
      PairBatch agents = batches[pass].load(wide, first, from + n, time);
      evaluators[pass].evaluate(agents);
      for (int term = 0; term < passes.get(pass).size(); term++) {
        sums[term] += Columns.sum(evaluators[pass].column(term), agents.size);
      }
    }
  }

  /** For a pass of others: adds these meetings, all within its range, to its terms' columns. */
  public void addOthers(int pass, Meetings meetings, double[][] wide) {
    int first = rowWidth + passes.get(pass).first();
    for (int batch = 0; meetings.has(batch); batch++) {
      PairBatch pairs = meetings.load(batch);
      evaluators[pass].evaluate(pairs);
      for (int term = 0; term < passes.get(pass).size(); term++) {
        double[] lanes = meetings.lanesFor(wide[first + term]);
        Accumulate.scaled(lanes, 1, evaluators[pass].column(term), pairs.size);
        meetings.collect(lanes, wide[first + term]);
      }
    }
  }
}
