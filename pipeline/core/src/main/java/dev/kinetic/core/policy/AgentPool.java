package dev.kinetic.core.policy;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.population.Population;
import java.util.Arrays;
import java.util.List;

/**
 * A large sample of the initial population, from which training deals its clouds. Immutable.
 *
 * <p>It takes one agent from each of many equal ranges, and so does a cloud from the pool. So a
 * file that is sorted by group is sampled fairly, and no agent comes twice.
 */
public final class AgentPool implements Population {
  private static final long serialVersionUID = 1L;
  private static final int MOST_AGENTS = 1 << 16;
  private static final int MOST_NUMBERS = 1 << 22;
  private static final int NUMBERS_PER_READ = 1 << 21;

  private final Shape shape;
  private final double[] rows;

  private AgentPool(Shape shape, double[] rows) {
    this.shape = shape;
    this.rows = rows;
  }

  /** The most agents in a pool. */
  public static int capacity(Shape shape) {
    return Math.min(MOST_AGENTS, MOST_NUMBERS / shape.rowWidth());
  }

  /** A sample of a population, or all of a small one. It reads the population once, in order. */
  public static AgentPool of(Population population, long key) {
    return of(population, capacity(population.shape()), key);
  }

  /** The same with at most so many agents. */
  public static AgentPool of(Population population, int most, long key) {
    int width = population.shape().rowWidth();
    int size = population.size();
    int count = Math.min(size, most);
    double[] rows = new double[count * width];
    double[] window = new double[Math.min(size, NUMBERS_PER_READ / width) * width];
    int first = 0;
    int end = 0;
    for (int place = 0; place < count; place++) {
      int agent = pick(place, count, size, key);
      if (agent >= end) {
        first = agent;
        end = first + Math.min(size - first, window.length / width);
        population.read(first, end - first, window);
      }
      System.arraycopy(window, (agent - first) * width, rows, place * width, width);
    }
    return new AgentPool(population.shape(), rows);
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public int size() {
    return rows.length / shape.rowWidth();
  }

  @Override
  public void read(int first, int count, double[] into) {
    System.arraycopy(rows, first * shape.rowWidth(), into, 0, count * shape.rowWidth());
  }

  /** Fills the columns of a cloud, which is no larger than the pool, in a random order. */
  void deal(long key, double[][] cloud) {
    int count = cloud[0].length;
    for (int place = 0; place < count; place++) {
      int agent = pick(place, count, size(), key);
      int other = (int) (Keys.uniform(Keys.child(key, count + place)) * (place + 1));
      for (int column = 0; column < cloud.length; column++) {
        cloud[column][place] = cloud[column][other];
        cloud[column][other] = rows[agent * cloud.length + column];
      }
    }
  }

  Extent extent(int column) {
    double[] values = new double[size()];
    Arrays.setAll(values, agent -> rows[agent * shape.rowWidth() + column]);
    return Extent.of(List.of(values));
  }

  /** An agent from the range numbered {@code place}, of {@code count} that make up {@code size}. */
  private static int pick(int place, int count, int size, long key) {
    long first = (long) size * place / count;
    long end = (long) size * (place + 1) / count;
    return (int) (first + (long) (Keys.uniform(Keys.child(key, place)) * (end - first)));
  }
}
