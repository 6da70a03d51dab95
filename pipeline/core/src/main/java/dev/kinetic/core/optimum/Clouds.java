package dev.kinetic.core.optimum;

import dev.kinetic.core.model.PairMatrices;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Picks a few agents that stand for a whole population, which as many random ones do poorly. It
 * halves a pool again and again into as many equal cells as the cloud has agents, and takes from
 * each cell the agent that brings the cloud's first and second moments nearest to the pool's. That
 * needs no law, so it serves files and mixtures alike, and every agent of a cloud is a real one.
 */
public final class Clouds {
  private static final int MOST_IN_POOL = 1 << 20;
  private static final int MOST_NUMBERS = 1 << 23;
  private static final int STRETCHES = 64;
  private static final int CANDIDATES_A_CELL = 64;
  private static final int PASSES = 6;

  /** Wider rows match only each column's own moments. */
  private static final int MOST_COLUMNS_CORRELATED = 8;

  private final int width;
  private final int size;
  private final double[] pool;
  private final double[] centre;
  private final double[] perSpread;

  /** The pool's mean of each of the {@link #moments}. */
  private final double[] wanted;

  /** Reads the pool. A drawn population stands for its law, however few its agents. */
  public Clouds(Problem problem, Population population) {
    width = population.shape().rowWidth();
    int most = Math.min(MOST_IN_POOL, MOST_NUMBERS / width);
    Population source =
        population instanceof DrawnPopulation drawn
            ? new DrawnPopulation(drawn.shape(), most, drawn.seed(), drawn.law())
            : population;
    size = Math.min(most, source.size());
    pool = read(problem.domain().admit(source));
    centre = new double[width];
    perSpread = new double[width];
    for (int at = 0; at < pool.length; at++) {
      centre[at % width] += pool[at] / size;
    }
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

  /** A cloud by column, in random order. It is the whole pool if that has no more agents. */
  public double[][] pick(int agents, long key) {
    int count = Math.min(agents, size);
    int[] candidates = sample(count * Math.min(CANDIDATES_A_CELL, size / count), key);
    split(candidates, 0, count, candidates.length / count);
    int[] chosen = balance(candidates, count);
    shuffle(chosen, count, Keys.child(key, -1));
    double[][] cloud = new double[width][count];
    for (int column = 0; column < width; column++) {
      for (int agent = 0; agent < count; agent++) {
        cloud[column][agent] = pool[chosen[agent] * width + column];
      }
    }
    return cloud;
  }

  /** Stretches from all over the population, since a user's file may be sorted. */
  private double[] read(Population source) {
    double[] rows = new double[size * width];
    int stretches = size == source.size() ? 1 : STRETCHES;
    double[] stretch = stretches == 1 ? rows : new double[(size / stretches + 1) * width];
    for (long k = 0; k < stretches; k++) {
      int first = (int) (size * k / stretches);
      int count = (int) (size * (k + 1) / stretches) - first;
      source.read(
          (int) (first + (source.size() - size) * k / Math.max(1, stretches - 1)), count, stretch);
      System.arraycopy(stretch, 0, rows, first * width, count * width);
    }
    return rows;
  }

  private int[] sample(int count, long key) {
    int[] all = IntStream.range(0, size).toArray();
    shuffle(all, count, key);
    return Arrays.copyOf(all, count);
  }

  private static void shuffle(int[] values, int count, long key) {
    for (int i = 0; i < count; i++) {
      int other = i + (int) (Keys.uniform(Keys.child(key, i)) * (values.length - i));
      int held = values[i];
      values[i] = values[other];
      values[other] = held;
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
        double squared = PairMatrices.dot(miss, miss);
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
