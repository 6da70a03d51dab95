package dev.kinetic.core.sample;

import dev.kinetic.core.numeric.Keys;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A few agents that stand for a population.
 *
 * @param columns by column of a row, and then by agent
 * @param weights each agent's share of the population. They add up to 1.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record WeightedCloud(double[][] columns, double[] weights) implements Serializable {
  /** Room for so many agents, of equal weight. */
  public static WeightedCloud empty(int width, int agents) {
    double[] weights = new double[agents];
    Arrays.fill(weights, 1.0 / agents);
    return new WeightedCloud(new double[width][agents], weights);
  }

  public int size() {
    return weights.length;
  }

  /** Adds the agent of this count, from 0, at a random place among those before it. */
  void insert(int count, double[] rows, int row, double weight, long key) {
    int place = (int) (Keys.uniform(Keys.child(key, count)) * (count + 1));
    for (int column = 0; column < columns.length; column++) {
      columns[column][count] = columns[column][place];
      columns[column][place] = rows[row * columns.length + column];
    }
    weights[count] = weights[place];
    weights[place] = weight;
  }
}
