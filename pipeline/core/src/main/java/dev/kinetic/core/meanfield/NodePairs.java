package dev.kinetic.core.meanfield;

import dev.kinetic.core.InputException;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.pairing.TimeGrid;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/** Evaluates a quantity for pairs of agents on a grid, as a step of a simulation would see them. */
final class NodePairs {
  /** Computes the quantity for the first agent of each pair. It may change the batch. */
  @FunctionalInterface
  interface Quantity {
    double[] of(PairBatch pairs);
  }

  private static final double GOLDEN_SECTION = 0.6180339887498949;

  final Grid grid;
  private final TimeGrid time;
  private final double[] times;
  private final Quantity quantity;
  final NodeTerms terms;
  private final PairBatch pairs;

  NodePairs(NodeTerms terms, Quantity quantity) {
    this.terms = terms;
    grid = terms.grid;
    time = terms.time;
    pairs = terms.newBatch();
    this.quantity = quantity;
    times = time.times();
  }

  /** Fills {@code out} with the quantity of the pairs whose positions two functions give. */
  void evaluate(int step, IntToDoubleFunction own, IntToDoubleFunction partner, double[] out) {
    for (int first = 0; first < out.length; first += PairBatch.CAPACITY) {
      int count = Math.min(PairBatch.CAPACITY, out.length - first);
      for (int i = 0; i < count; i++) {
        pairs.a[0][i] = own.applyAsDouble(first + i);
        pairs.b[0][i] = partner.applyAsDouble(first + i);
      }
      System.arraycopy(evaluate(step, count), 0, out, first, count);
    }
  }

  /**
   * For each step, an earliest one with the same quantity. Java code does not say whether it reads
   * the time, so a batch of pairs from all over the grid is asked at every step.
   */
  IntUnaryOperator findEqualSteps() {
    int[] earliest = new int[times.length];
    double[] before = new double[0];
    double lower = grid.range().lower();
    double length = grid.range().length();
    for (int step = 0; step < times.length; step++) {
      double[] now = new double[PairBatch.CAPACITY];
      evaluate(
          step,
          i -> lower + length * (i + 0.5) / now.length,
          i -> lower + length * ((i + 1) * GOLDEN_SECTION % 1),
          now);
      earliest[step] = Arrays.equals(now, before) ? earliest[step - 1] : step;
      before = now;
    }
    return step -> earliest[Math.min(step, time.steps())];
  }

  private double[] evaluate(int step, int count) {
    pairs.size = count;
    Arrays.fill(pairs.dt, 0, count, time.strength(step));
    Arrays.fill(pairs.time, 0, count, times[Math.min(step, time.steps())]);
    terms.fill(pairs);
    grid.axis().nearestImages(pairs.b[0], pairs.b[0], pairs.a[0], count);
    try {
      return quantity.of(pairs);
    } catch (InputException refused) {
      throw new InputException(
          ("on the mean-field grid, " + refused.getMessage())
              + "; set mean-field.range, or mean-field.controllers = [] to go without it",
          refused);
    }
  }
}
