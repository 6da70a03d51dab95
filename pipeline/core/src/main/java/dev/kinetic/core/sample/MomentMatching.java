package dev.kinetic.core.sample;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.numeric.Keys;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * Picks a few agents that stand for a whole group, which as many random ones do poorly. It halves
 * the group again and again into as many equal cells as the cloud has agents, and takes from each
 * cell the agent that brings the cloud's first and second moments nearest to the group's. What is
 * left of the miss in each coordinate's mean and variance is then stretched away. That needs no
 * law, so it serves files and mixtures alike.
 */
final class MomentMatching {
  private static final int CANDIDATES_A_CELL = 64;
  private static final int PASSES = 6;

  /** Wider rows match only each column's own moments. */
  private static final int MOST_COLUMNS_CORRELATED = 8;

  private final int width;
  private final int stateWidth;
  private final int size;
  private final double[] pool;
  private final DoubleSummaryStatistics[] ranges;
  private final double[] centre;
  private final double[] perSpread;

  /** The pool's mean of each of the {@link #moments}. */
  private final double[] wanted;

  MomentMatching(Group group, Shape shape) {
    width = shape.rowWidth();
    stateWidth = shape.width();
    size = group.size();
    pool = group.rows();
    centre = new double[width];
    perSpread = new double[width];
    ranges = new DoubleSummaryStatistics[width];
    Arrays.setAll(ranges, column -> new DoubleSummaryStatistics());
    for (int at = 0; at < pool.length; at++) {
      ranges[at % width].accept(pool[at]);
    }
    Arrays.setAll(centre, column -> ranges[column].getAverage());
    for (int at = 0; at < pool.length; at++) {
      perSpread[at % width] +=
          (pool[at] - centre[at % width]) * (pool[at] - centre[at % width]) / size;
    }
    Arrays.setAll(
        perSpread,
        k -> perSpread[k] > 1e-20 * centre[k] * centre[k] ? 1 / Math.sqrt(perSpread[k]) : 0);
    wanted =
        new double[width + (width > MOST_COLUMNS_CORRELATED ? width : width * (width + 1) / 2)];
    for (int agent = 0; agent < size; agent++) {
      Accumulate.scaled(wanted, 1.0 / size, moments(agent), wanted.length);
    }
  }

  /** The rows of so many different agents. */
  double[] pick(int count, long key) {
    if (count == 0) {
      return new double[0];
    }
    // The group is in random order, so any stretch of it is a fair sample.
    int first = (int) (Keys.uniform(key) * size);
    int[] candidates = new int[count * Math.min(CANDIDATES_A_CELL, size / count)];
    Arrays.setAll(candidates, place -> (first + place) % size);
    split(candidates, 0, count, candidates.length / count);
    double[] rows = new double[count * width];
    int[] chosen = balance(candidates, count);
    for (int agent = 0; agent < count; agent++) {
      System.arraycopy(pool, chosen[agent] * width, rows, agent * width, width);
    }
    for (int column = 0; column < stateWidth && count < size; column++) {
      stretch(rows, count, column);
    }
    return rows;
  }

  /** Gives a column the group's mean and variance, as far as it can within the group's range. */
  private void stretch(double[] rows, int count, int column) {
    for (int pass = 0; pass < PASSES && perSpread[column] > 0; pass++) {
      double mean = 0;
      double variance = 0;
      for (int at = column; at < rows.length; at += width) {
        mean += (rows[at] - centre[column]) / count;
      }
      for (int at = column; at < rows.length; at += width) {
        double apart = rows[at] - centre[column] - mean;
        variance += apart * apart / count;
      }
      double factor = variance > 0 ? 1 / (Math.sqrt(variance) * perSpread[column]) : 1;
      for (int at = column; at < rows.length; at += width) {
        double moved = centre[column] + factor * (rows[at] - centre[column] - mean);
        rows[at] = Math.min(Math.max(moved, ranges[column].getMin()), ranges[column].getMax());
      }
    }
  }

  /**
   * Orders the candidates of some cells so that each cell is compact, halving the widest column.
   */
  private void split(int[] candidates, int firstCell, int endCell, int cellSize) {
    if (endCell - firstCell < 2) {
      return;
    }
    int[] part = Arrays.copyOfRange(candidates, firstCell * cellSize, endCell * cellSize);
    int widest =
        IntStream.range(0, width)
            .boxed()
            .max(Comparator.comparingDouble(k -> spread(part, k)))
            .orElseThrow();
    int[] sorted =
        Arrays.stream(part)
            .boxed()
            .sorted(Comparator.comparingDouble(agent -> scaled(agent, widest)))
            .mapToInt(Integer::intValue)
            .toArray();
    System.arraycopy(sorted, 0, candidates, firstCell * cellSize, sorted.length);
    int middle = (firstCell + endCell) / 2;
    split(candidates, firstCell, middle, cellSize);
    split(candidates, middle, endCell, cellSize);
  }

  private int[] balance(int[] candidates, int cells) {
    int cellSize = candidates.length / cells;
    int[] chosen = new int[cells];
    Arrays.setAll(chosen, cell -> candidates[cell * cellSize + cellSize / 2]);
    double[] excess = new double[wanted.length];
    Accumulate.scaled(excess, -cells, wanted, excess.length);
    Arrays.stream(chosen)
        .forEach(agent -> Accumulate.scaled(excess, 1, moments(agent), excess.length));
    for (int turn = 0; turn < PASSES * cells; turn++) {
      int cell = turn % cells;
      Accumulate.scaled(excess, -1, moments(chosen[cell]), excess.length);
      double least = Double.POSITIVE_INFINITY;
      for (int k = cell * cellSize; k < (cell + 1) * cellSize; k++) {
        double[] miss = moments(candidates[k]);
        Accumulate.scaled(miss, 1, excess, miss.length);
        double squared = Columns.dot(miss, miss);
        if (squared < least) {
          least = squared;
          chosen[cell] = candidates[k];
        }
      }
      Accumulate.scaled(excess, 1, moments(chosen[cell]), excess.length);
    }
    return chosen;
  }

  /** An agent's scaled columns, and their products. */
  private double[] moments(int agent) {
    double[] moments = new double[wanted.length];
    int at = width;
    for (int k = 0; k < width; k++) {
      moments[k] = scaled(agent, k);
      for (int l = width > MOST_COLUMNS_CORRELATED ? k : 0; l <= k; l++) {
        moments[at++] = moments[k] * moments[l];
      }
    }
    return moments;
  }

  private double spread(int[] agents, int column) {
    double sum = 0;
    double squares = 0;
    for (int agent : agents) {
      sum += scaled(agent, column);
      squares += scaled(agent, column) * scaled(agent, column);
    }
    return squares - sum * sum / agents.length;
  }

  private double scaled(int agent, int column) {
    return (pool[agent * width + column] - centre[column]) * perSpread[column];
  }
}
