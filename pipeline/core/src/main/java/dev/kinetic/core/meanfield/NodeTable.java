package dev.kinetic.core.meanfield;

import java.util.function.IntUnaryOperator;

/** A quantity that does not see the partner: its mean over the two halves of each node. */
final class NodeTable implements Field {
  private final NodePairs pairs;
  private final IntUnaryOperator equalStep;
  private final double[] left;
  private final double[] right;
  private int filledStep = -1;

  NodeTable(NodePairs pairs, IntUnaryOperator equalStep) {
    this.pairs = pairs;
    this.equalStep = equalStep;
    left = new double[pairs.grid.nodes()];
    right = new double[left.length];
  }

  @Override
  public void addMean(int step, double[] masses, double[] out) {
    if (equalStep.applyAsInt(step) != filledStep) {
      filledStep = equalStep.applyAsInt(step);
      Grid grid = pairs.grid;
      pairs.evaluate(filledStep, i -> grid.beside(i, -1), grid::node, left);
      pairs.evaluate(filledStep, i -> grid.beside(i, 1), grid::node, right);
    }
    for (int i = 0; i < out.length; i++) {
      out[i] += (left[i] + right[i]) / 2;
    }
  }
}
