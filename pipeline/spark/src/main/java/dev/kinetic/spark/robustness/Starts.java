package dev.kinetic.spark.robustness;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.ParametricLaw;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.sample.AgentSample;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import java.io.Serializable;
import java.util.Map;

/** The agents with which each draw starts. */
@FunctionalInterface
interface Starts extends Serializable {
  int NUMBERS_AT_ONCE = 1 << 22;

  Population at(Map<String, Double> values);

  /** The first agents of a law, or a sample of a file that has more than enough. */
  static Starts of(RunFolder folder, Scenario scenario) {
    int agents = scenario.robustness().agents();
    long seed = scenario.seed();
    if (scenario.simulation().initial() instanceof Initial.Drawn drawn) {
      Shape shape = scenario.problem().shape();
      ParametricLaw law = drawn.law();
      return values -> new DrawnPopulation(shape, agents, seed, law.at(values));
    }
    Population sample =
        sample(InitialPopulation.open(folder, scenario), agents, Keys.stream(seed, "robustness"));
    return values -> sample;
  }

  /** One agent at random from each of so many equal stretches, so a sorted file is no harm. */
  private static Population sample(Population file, int most, long key) {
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
    return new AgentSample.Rows(file.shape(), kept);
  }
}
