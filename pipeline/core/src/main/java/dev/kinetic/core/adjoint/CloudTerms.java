package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.Jumps;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.formula.PopulationTerms.Pass;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.AgentBatch;
import dev.kinetic.core.step.CellList;
import dev.kinetic.core.step.Neighbours;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@link PopulationTerms} of a whole cloud, forwards and backwards. With the shares w,
 *
 * <pre>
 * mean(f) = Σ w_j·f_j      others(f)_i = Σ w_j·f_ij / (1 − w_i),  j ≠ i
 * </pre>
 *
 * For use by one thread.
 */
public final class CloudTerms {
  private final Shape shape;
  private final List<Pass> passes;
  private final AgentFormulas.Evaluator[] evaluators;
  private final AgentBatch[] batches;

  /** By pass and side, the columns that it may read. */
  private final BitSet[][] reads;

  private final CellList cells;
  private final Neighbours neighbours;
  private final PairBatch gradient;

  /** The last rows, and the gradient by them, each with columns of its own beyond those given. */
  private final double[][] wide;

  private final double[][] byWide;

  private final double[] weights;
  private final double[] shares = new double[PairBatch.CAPACITY];
  private final double[] lanes = new double[PairBatch.CAPACITY];
  private final double[][] byLane;
  private final double[] totals;
  private boolean isWeighted;
  private int agents;

  public CloudTerms(Problem problem, PopulationTerms terms, int agents) {
    this(problem, terms, agents, null);
  }

  /** The terms' comparisons join some jumps, and so does the edge of each range. */
  CloudTerms(Problem problem, PopulationTerms terms, int agents, @Nullable Jumps jumps) {
    shape = problem.shape();
    passes = terms.passes();
    evaluators = new AgentFormulas.Evaluator[passes.size()];
    batches = new AgentBatch[passes.size()];
    reads = new BitSet[passes.size()][2];
    for (int index = 0; index < passes.size(); index++) {
      Pass pass = passes.get(index);
      AgentFormulas inside =
          jumps == null ? pass.formulas() : pass.formulas().fadingAt(pass.range());
      evaluators[index] = jumps == null ? inside.newEvaluator() : inside.newEvaluator(jumps);
      for (int side = 0; side < 2; side++) {
        reads[index][side] = new BitSet();
        reads[index][side].set(shape.rowWidth(), firstColumn(pass));
        for (int column = 0; column < shape.rowWidth(); column++) {
          reads[index][side].set(column, inside.reads(side, column));
        }
      }
      batches[index] = AgentBatch.of(terms.newBatch(shape), pass);
    }
    cells = new CellList(problem.domain(), shape.dimension());
    neighbours = new Neighbours(terms.newBatch(shape));
    gradient = terms.newBatch(shape);
    wide = new double[gradient.a.length][agents];
    byWide = new double[terms.isEmpty() ? shape.width() : wide.length][agents];
    byLane = new double[terms.size()][PairBatch.CAPACITY];
    totals = new double[terms.size()];
    weights = new double[agents];
    resize(agents);
  }

  /** Takes the clouds to come to have so many agents, no more than at first, of equal weight. */
  void resize(int count) {
    agents = count;
    isWeighted = false;
    Arrays.fill(weights, 1.0 / count);
  }

  /** Sets each agent's share of the population. They add up to 1. */
  public void weigh(double[] sharesOfPopulation) {
    System.arraycopy(sharesOfPopulation, 0, weights, 0, agents);
    isWeighted = Arrays.stream(weights, 0, agents).anyMatch(weight -> weight != weights[0]);
  }

  /** The rows themselves, followed by their terms, which the next call overwrites. */
  public double[][] find(double[][] rows, double time) {
    System.arraycopy(rows, 0, wide, 0, shape.rowWidth());
    fill(wide, time);
    return wide;
  }

  /** Fills the columns of the terms in wide rows. */
  void fill(double[][] rows, double time) {
    for (int pass = 0; pass < passes.size(); pass++) {
      if (passes.get(pass).isMean()) {
        findMeans(pass, rows, time);
      } else {
        findOthers(pass, rows, time);
      }
    }
  }

  /** A gradient by wide rows, which shares the given one's columns and is 0 in the others. */
  double[][] widen(double[][] byState) {
    System.arraycopy(byState, 0, byWide, 0, shape.width());
    for (int column = shape.width(); column < byWide.length; column++) {
      Arrays.fill(byWide[column], 0);
    }
    return byWide;
  }

  /** Moves what the terms' columns of {@link #widen} have gained since into the state's. */
  void pullBack(double[][] rows, double time) {
    for (int pass = passes.size() - 1; pass >= 0; pass--) {
      if (passes.get(pass).isMean()) {
        pullBackMeans(pass, rows, time);
      } else {
        pullBackOthers(pass, rows, time);
      }
    }
  }

  /**
   * Adds the gradient of Σ by·formula, for a batch of agents from one place on, to the wide one.
   */
  void pullBack(AgentFormulas.Evaluator formulas, double[][] by, PairBatch batch, int first) {
    formulas.evaluate(batch);
    Accumulate.clear(gradient.a, batch.size);
    formulas.pullBack(by, batch, gradient);
    for (int column = 0; column < byWide.length; column++) {
      double[] out = byWide[column];
      double[] gained = gradient.a[column];
      for (int lane = 0; lane < batch.size; lane++) {
        out[first + lane] += gained[lane];
      }
    }
  }

  private void findMeans(int index, double[][] rows, double time) {
    Pass pass = passes.get(index);
    Arrays.fill(totals, 0);
    for (int first = 0; first < agents; first += PairBatch.CAPACITY) {
      PairBatch batch = batches[index].load(rows, first, agents, time);
      evaluators[index].evaluate(batch);
      System.arraycopy(weights, first, shares, 0, batch.size);
      for (int term = 0; term < pass.size(); term++) {
        Columns.multiply(lanes, shares, evaluators[index].column(term), batch.size);
        totals[term] += Columns.sum(lanes, batch.size);
      }
    }
    for (int term = 0; term < pass.size(); term++) {
      Arrays.fill(rows[firstColumn(pass) + term], 0, agents, totals[term]);
    }
  }

  private void pullBackMeans(int index, double[][] rows, double time) {
    Pass pass = passes.get(index);
    for (int term = 0; term < pass.size(); term++) {
      totals[term] = Columns.sum(byWide[firstColumn(pass) + term], agents);
    }
    for (int first = 0; first < agents; first += PairBatch.CAPACITY) {
      PairBatch batch = batches[index].load(rows, first, agents, time);
      System.arraycopy(weights, first, shares, 0, batch.size);
      for (int term = 0; term < pass.size(); term++) {
        Arrays.fill(byLane[term], 0, batch.size, 0);
        Accumulate.scaled(byLane[term], totals[term], shares, batch.size);
      }
      pullBack(evaluators[index], byLane, batch, first);
    }
  }

  private void findOthers(int index, double[][] rows, double time) {
    Pass pass = passes.get(index);
    for (int term = 0; term < pass.size(); term++) {
      Arrays.fill(rows[firstColumn(pass) + term], 0, agents, 0);
    }
    meet(index, rows, time);
    for (int batch = 0; neighbours.has(batch); batch++) {
      int n = evaluate(index, batch).size;
      for (int term = 0; term < pass.size(); term++) {
        double[] values = weighed(evaluators[index].column(term), lanes, n);
        neighbours.addShares(0, values, rows[firstColumn(pass) + term]);
      }
    }
  }

  private void pullBackOthers(int index, double[][] rows, double time) {
    Pass pass = passes.get(index);
    meet(index, rows, time);
    for (int batch = 0; neighbours.has(batch); batch++) {
      PairBatch pairs = evaluate(index, batch);
      for (int term = 0; term < pass.size(); term++) {
        neighbours.gather(0, byWide[firstColumn(pass) + term], byLane[term]);
        weighed(byLane[term], byLane[term], pairs.size);
      }
      Accumulate.clear(gradient.a, pairs.size);
      Accumulate.clear(gradient.b, pairs.size);
      evaluators[index].pullBack(byLane, pairs, gradient);
      for (int column = 0; column < firstColumn(pass); column++) {
        if (reads[index][0].get(column)) {
          neighbours.addShares(0, gradient.a[column], byWide[column]);
        }
        if (reads[index][1].get(column)) {
          neighbours.addShares(1, gradient.b[column], byWide[column]);
        }
      }
    }
  }

  private void meet(int pass, double[][] rows, double time) {
    double range = passes.get(pass).range();
    cells.sort(rows, agents, range);
    neighbours.loadOnly(reads[pass][0]::get, reads[pass][1]::get);
    neighbours.begin(cells, range, rows, time, 0);
  }

  /** Also finds each lane's share, over the 1/(n − 1) that the neighbours give it anyway. */
  private PairBatch evaluate(int pass, int batch) {
    PairBatch pairs = neighbours.load(batch);
    evaluators[pass].evaluate(pairs);
    if (isWeighted) {
      neighbours.gather(0, weights, lanes);
      neighbours.gather(1, weights, shares);
      for (int lane = 0; lane < pairs.size; lane++) {
        shares[lane] *= (agents - 1) / (1 - lanes[lane]);
      }
    }
    return pairs;
  }

  private double[] weighed(double[] values, double[] out, int n) {
    if (!isWeighted) {
      return values;
    }
    Columns.multiply(out, shares, values, n);
    return out;
  }

  private int firstColumn(Pass pass) {
    return shape.rowWidth() + pass.first();
  }
}
