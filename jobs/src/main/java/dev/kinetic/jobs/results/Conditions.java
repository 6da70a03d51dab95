package dev.kinetic.jobs.results;

import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.store.Manifest;
import java.util.List;
import java.util.stream.Stream;

/**
 * All that two costs must share for one to be set against the other: the problem, the initial law
 * and the time steps. The seed and the count of agents are free, since they only sample that.
 *
 * @param population the fingerprint of agents from a file, or empty
 */
public record Conditions(ResolvedKeys keys, String population) {
  private static final String EPSILON = "simulation.epsilon";

  public static Conditions of(Manifest output) {
    return new Conditions(
        output.settings().conditions(), output.inputs().getOrDefault(Outputs.POPULATION, ""));
  }

  /**
   * What differs in a yardstick's conditions: keys, and "the initial agents". The optimum lets all
   * pairs interact, so it records no epsilon and holds for any.
   */
  List<String> differences(Conditions other) {
    Stream<String> changed =
        keys.differingFrom(other.keys).stream()
            .filter(key -> !key.equals(EPSILON) || other.keys.values().containsKey(key));
    return population.equals(other.population)
        ? changed.toList()
        : Stream.concat(Stream.of("the initial agents"), changed).toList();
  }
}
