package dev.kinetic.core.pairing;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Columns;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * The means of an island that stays in its tiles. {@link Lockstep} would copy every agent out and
 * back at each step, which is a quarter of its work where nothing but means is needed.
 */
final class TileMeans implements Matching.Visitor {
  /** With fewer islands, threads would lack work unless they shared one. */
  private static final int FEWEST_ISLANDS = 8;

  private final List<PopulationTerms.Pass> passes;
  private final List<AgentFormulas.Evaluator> evaluators;
  private final int rowWidth;

  /** Borrows the tiles' columns. Both sides share those of the means. */
  private final PairBatch pairs;

  private int pass;
  private double[] sums = {};

  /** Fills the means of a batch, whose other columns it changes. */
  TileMeans(SimulationPlan plan, PairBatch pairs) {
    this.pairs = pairs;
    passes = plan.terms().passes();
    evaluators = passes.stream().map(each -> each.formulas().newEvaluator()).toList();
    rowWidth = pairs.shape.rowWidth();
    System.arraycopy(pairs.a, rowWidth, pairs.b, rowWidth, pairs.a.length - rowWidth);
  }

  /** Whether a plan's islands are whole tiles, of which no two need meet twice in a round. */
  static boolean serves(SimulationPlan plan) {
    Rounds rounds = plan.rounds();
    return !plan.terms().hasOthers()
        && !rounds.islands().allPartners()
        && rounds.blocks() >= FEWEST_ISLANDS
        && rounds.keepsTiles()
        && rounds.islandSize() % (Tile.LANES << rounds.stepsPerRound()) == 0;
  }

  boolean isEmpty() {
    return passes.isEmpty();
  }

  /** The island must be visited as its step will visit it, so that the lanes are in that order. */
  void find(int agents, double time, Consumer<Matching.Visitor> visitIsland) {
    Columns.fill(pairs.time, time);
    for (pass = 0; pass < passes.size(); pass++) {
      sums = new double[passes.get(pass).size()];
      visitIsland.accept(this);
      for (int term = 0; term < sums.length; term++) {
        Arrays.fill(pairs.a[rowWidth + passes.get(pass).first() + term], sums[term] / agents);
      }
    }
  }

  @Override
  public void meet(Tile a, Tile b, int step) {
    add(a);
    add(b);
  }

  @Override
  public void passBy(Tile odd, Tile seen, int step) {
    add(odd);
  }

  private void add(Tile tile) {
    pairs.size = tile.size;
    System.arraycopy(tile.columns, 0, pairs.a, 0, rowWidth);
    double[][] values = evaluators.get(pass).evaluate(pairs);
    for (int term = 0; term < sums.length; term++) {
      sums[term] += Columns.sum(values[term], tile.size);
    }
  }
}
