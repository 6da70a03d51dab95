package dev.kinetic.core.step;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.Jumps;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Columns;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link PopulationTerms} of a group, a pass at a time. With the shares w,
 *
 * <pre>
 * mean(f) = Σ w_j·f_j      others(f)_i = Σ w_j·f_ij / (1 − w_i),  j ≠ i
 * </pre>
 *
 * For use by one thread. Several may share a group, each on places of its own.
 */
public final class TermFinder {
  /** By pass, what stands inside its terms. */
  public final AgentFormulas.Evaluator[] evaluators;

  private final AgentGroup group;
  private final GroupMeetings[] meetings;
  private final double[] weighted = new double[PairBatch.CAPACITY];

  /** Before a step's first pass, the caller sorts the cells for the largest range. */
  public TermFinder(AgentGroup group, CellList cells, @Nullable Jumps jumps) {
    this.group = group;
    List<PopulationTerms.Pass> passes = group.terms.passes();
    evaluators = new AgentFormulas.Evaluator[passes.size()];
    meetings = new GroupMeetings[passes.size()];
    for (int index = 0; index < passes.size(); index++) {
      PopulationTerms.Pass pass = passes.get(index);
      AgentFormulas inside =
          jumps == null ? pass.formulas() : pass.formulas().fadingAt(pass.range());
      evaluators[index] = inside.newEvaluator(jumps);
      meetings[index] =
          pass.hasRange()
              ? new Neighbours(group, cells, pass.range())
              : pass.isMean() ? Ring.alone(group) : new Ring(group);
      meetings[index].loadOnly(inside, pass.first());
    }
  }

  /** The meetings of a pass, for the agents from one place to before another. */
  public GroupMeetings meet(int pass, int from, int to, double time) {
    meetings[pass].begin(from, to, time, 0);
    return meetings[pass];
  }

  /** Adds some places to the sums of a pass of means, or fills their columns of any other pass. */
  public void find(int index, int from, int to, double time, double[] sums) {
    PopulationTerms.Pass pass = group.terms.passes().get(index);
    int first = group.shape.rowWidth() + pass.first();
    for (int term = 0; !pass.isMean() && term < pass.size(); term++) {
      Arrays.fill(group.columns[first + term], from, to, 0);
    }
    GroupMeetings among = meet(index, from, to, time);
    for (int batch = 0; among.has(batch); batch++) {
      PairBatch pairs = among.load(batch);
      double[][] values = evaluators[index].evaluate(pairs);
      for (int term = 0; term < values.length; term++) {
        if (pass.isMean()) {
          sums[term] += total(values[term], among, pairs.size);
        } else {
          among.addShares(0, values[term], group.columns[first + term]);
        }
      }
    }
  }

  private double total(double[] values, GroupMeetings among, int n) {
    if (!group.isWeighted) {
      return Columns.sum(values, n);
    }
    among.gather(0, group.weights, weighted);
    Columns.multiply(weighted, weighted, values, n);
    return Columns.sum(weighted, n);
  }
}
