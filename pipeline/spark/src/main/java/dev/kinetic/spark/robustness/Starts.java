package dev.kinetic.spark.robustness;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.ParametricLaw;
import dev.kinetic.core.population.Population;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import java.io.Serializable;
import java.util.Map;

/** The agents with which each draw starts. */
sealed interface Starts extends Serializable {
  int size();

  Population at(Map<String, Double> values);

  /** The first agents of a law, or a sample of a file that has more than enough. */
  static Starts of(RunFolder folder, Scenario scenario) {
    int agents = scenario.robustness().agents();
    return scenario.simulation().initial() instanceof Initial.Drawn drawn
        ? new OfLaw(scenario.problem().shape(), agents, scenario.seed(), drawn.law())
        : OfFile.sample(
            InitialPopulation.open(folder, scenario),
            agents,
            Keys.stream(scenario.seed(), "robustness"));
  }

  record OfLaw(Shape shape, int size, long seed, ParametricLaw law) implements Starts {
    @Override
    public Population at(Map<String, Double> values) {
      return new DrawnPopulation(shape, size, seed, law.at(values));
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  record OfFile(Shape shape, int size, double[] all) implements Starts, Population {
    private static final int NUMBERS_AT_ONCE = 1 << 22;

    /** One agent at random from each of so many equal stretches, so a sorted file is no harm. */
    static OfFile sample(Population file, int most, long key) {
      int size = Math.min(most, file.size());
      int width = file.shape().rowWidth();
      int chunk = Math.min(file.size(), NUMBERS_AT_ONCE / width);
      double[] read = new double[chunk * width];
      double[] kept = new double[size * width];
      int first = -chunk;
      for (int agent = 0; agent < size; agent++) {
        long from = (long) agent * file.size() / size;
        long to = (agent + 1L) * file.size() / size;
        int row = (int) (from + (long) (Keys.uniform(Keys.child(key, agent)) * (to - from)));
        if (row - chunk >= first) {
          first = row;
          file.read(first, Math.min(chunk, file.size() - first), read);
        }
        System.arraycopy(read, (row - first) * width, kept, agent * width, width);
      }
      return new OfFile(file.shape(), size, kept);
    }

    @Override
    public Population at(Map<String, Double> values) {
      return this;
    }

    @Override
    public void read(int first, int count, double[] rows) {
      System.arraycopy(all, first * shape.rowWidth(), rows, 0, count * shape.rowWidth());
    }
  }
}
