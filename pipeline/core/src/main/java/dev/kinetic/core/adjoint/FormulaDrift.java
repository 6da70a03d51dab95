package dev.kinetic.core.adjoint;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.Jumps;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import java.util.Arrays;

/**
 * self·y + alignment·(y* − y) + attraction·(x* − x) for a batch's first agents, and its reverse.
 */
final class FormulaDrift {
  private static final int SELF = 0;
  private static final int ALIGNMENT = 1;
  private static final int ATTRACTION = 2;

  private final Shape shape;
  private final AgentFormulas.Evaluator formulas;
  private final boolean[] has = new boolean[3];
  private final double pullShare;
  private final double[][] factors = new double[3][PairBatch.CAPACITY];
  private final double[][] byFactor = new double[3][PairBatch.CAPACITY];
  private final double[] lanes = new double[PairBatch.CAPACITY];

  /**
   * Sets up the drift.
   *
   * @param pullShare a factor on the two pulls towards the partner
   */
  FormulaDrift(Shape shape, AgentFormulas coefficients, double pullShare, Jumps jumps) {
    this.shape = shape;
    this.pullShare = pullShare;
    formulas = coefficients.newEvaluator(jumps);
    for (int term = 0; term < has.length; term++) {
      has[term] = !coefficients.is(term, 0);
    }
  }

  void add(Meetings meetings, double[][] drift) {
    PairBatch pairs = meetings.pairs;
    int n = pairs.size;
    evaluate(pairs);
    for (int axis = 0; axis < shape.dimension(); axis++) {
      int y = shape.drivenOffset() + axis;
      Arrays.fill(lanes, 0, n, 0);
      if (has[SELF]) {
        Columns.addProduct(lanes, factors[SELF], pairs.a[y], n);
      }
      for (int term = ALIGNMENT; term <= ATTRACTION; term++) {
        int column = term == ALIGNMENT ? y : axis;
        if (has[term]) {
          Columns.addScaledDifference(lanes, factors[term], pairs.b[column], pairs.a[column], n);
        }
      }
      meetings.addShares(0, lanes, drift[y]);
    }
  }

  /** Adds the gradient of byDrift·drift to a batch of gradients. */
  void pullBack(double[][] byDrift, PairBatch pairs, PairBatch gradient) {
    int n = pairs.size;
    evaluate(pairs);
    Accumulate.clear(byFactor, n);
    for (int axis = 0; axis < shape.dimension(); axis++) {
      int y = shape.drivenOffset() + axis;
      double[] by = byDrift[axis];
      if (has[SELF]) {
        Columns.addProduct(byFactor[SELF], by, pairs.a[y], n);
        Columns.addProduct(gradient.a[y], by, factors[SELF], n);
      }
      for (int term = ALIGNMENT; term <= ATTRACTION; term++) {
        int column = term == ALIGNMENT ? y : axis;
        if (has[term]) {
          Columns.addScaledDifference(byFactor[term], by, pairs.b[column], pairs.a[column], n);
          Accumulate.product(gradient.a[column], -1, by, factors[term], n);
          Columns.addProduct(gradient.b[column], by, factors[term], n);
        }
      }
    }
    Accumulate.scaled(byFactor[ALIGNMENT], pullShare - 1, byFactor[ALIGNMENT], n);
    Accumulate.scaled(byFactor[ATTRACTION], pullShare - 1, byFactor[ATTRACTION], n);
    formulas.pullBack(byFactor, pairs, gradient);
  }

  private void evaluate(PairBatch pairs) {
    formulas.evaluate(pairs);
    for (int term = 0; term < has.length; term++) {
      if (has[term]) {
        Arrays.fill(factors[term], 0, pairs.size, 0);
        Accumulate.scaled(
            factors[term], term == SELF ? 1 : pullShare, formulas.column(term), pairs.size);
      }
    }
  }
}
