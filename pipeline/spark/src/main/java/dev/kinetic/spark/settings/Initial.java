package dev.kinetic.spark.settings;

import dev.kinetic.core.population.Population;

/** Where a simulation's agents start. */
public sealed interface Initial {
  /** Agents drawn from a distribution. Their ids count from 0. */
  record Drawn(Population population) implements Initial {}

  /** The agents in a user's file, which a stage first copies to the output {@code population}. */
  record File(String path) implements Initial {}
}
