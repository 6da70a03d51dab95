package dev.kinetic.core.step;

import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Stretches of agents as a batch, for formulas that need no partner. For use by one thread. */
public final class AgentBatch {
  private final PairBatch pairs;
  private final double[][] copies;
  private final int[] wanted;

  private AgentBatch(PairBatch pairs, IntStream columns) {
    this.pairs = pairs;
    copies = pairs.a.clone();
    wanted = columns.toArray();
  }

  public static AgentBatch ofAllColumns(PairBatch pairs) {
    return new AgentBatch(pairs, IntStream.range(0, pairs.a.length));
  }

  /** With only what a pass reads of a row, and the terms that come before it. */
  public static AgentBatch of(PairBatch pairs, PopulationTerms.Pass pass) {
    int row = pairs.shape.rowWidth();
    return new AgentBatch(
        pairs,
        IntStream.range(0, row + pass.first())
            .filter(column -> column >= row || pass.formulas().reads(0, column)));
  }

  /** The agents from one place up to another, or as many as fit. Each is its own partner. */
  public PairBatch load(double[][] rows, int from, int to, double time) {
    pairs.size = Math.min(PairBatch.CAPACITY, to - from);
    if (pairs.time[0] != time) {
      Arrays.fill(pairs.time, time);
    }
    for (int column : wanted) {
      if (from > 0) {
        System.arraycopy(rows[column], from, copies[column], 0, pairs.size);
      }
      pairs.a[column] = from > 0 ? copies[column] : rows[column];
      pairs.b[column] = pairs.a[column];
    }
    return pairs;
  }
}
