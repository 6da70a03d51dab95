package dev.kinetic.spark.population;

import dev.kinetic.core.population.Population;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import java.util.List;

/** The agents with which a scenario starts, whether it draws them or names a file. */
public final class InitialPopulation {
  private InitialPopulation() {}

  /** The outputs that {@link #open} reads, for a stage's inputs. */
  public static List<String> inputs(Scenario scenario) {
    return scenario.simulation().initial() instanceof Initial.File
        ? List.of(StoredPopulation.OUTPUT)
        : List.of();
  }

  public static Population open(RunFolder folder, Scenario scenario) {
    return scenario.simulation().initial() instanceof Initial.Drawn drawn
        ? drawn.population()
        : StoredPopulation.open(folder, scenario.problem().shape());
  }
}
