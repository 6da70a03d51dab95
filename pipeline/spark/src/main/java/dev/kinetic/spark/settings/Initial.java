package dev.kinetic.spark.settings;

import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.population.ParametricLaw;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** Where a simulation's agents start. */
public sealed interface Initial {
  /**
   * Agents drawn from a distribution. Their ids count from 0.
   *
   * @param population the agents at the nominal parameters
   * @param law their law at any parameters
   */
  record Drawn(DrawnPopulation population, ParametricLaw law) implements Initial {
    /** Agents whose law depends on no parameter. */
    public Drawn(DrawnPopulation population) {
      this(population, unused -> population.law());
    }
  }

  /** The agents in a user's file, which a stage first copies to the output {@code population}. */
  record File(String path, Reading reading) implements Initial {
    /** A file that is read as it stands. */
    public File(String path) {
      this(path, Reading.PLAIN);
    }
  }

  /**
   * What the user says about a file.
   *
   * @param block the keys' place in the scenario, which messages name
   * @param header the names of the columns of a file that has none, or else empty
   * @param columns the file's own name for a column of ours
   * @param where the values that a row must have, by the file's name of the column
   * @param allFrames whether rows of several frames are meant to be one population
   * @param timePerFrame the time of one unit of the frame column, or 0 if none is given
   * @param scale what lengths are multiplied by
   * @param skipsIncomplete whether a row that lacks a number is left out, rather than refused
   */
  record Reading(
      String block,
      List<String> header,
      Map<String, String> columns,
      Map<String, List<String>> where,
      boolean allFrames,
      double timePerFrame,
      double scale,
      boolean skipsIncomplete)
      implements Serializable {
    public static final Reading PLAIN =
        new Reading("simulation.initial", List.of(), Map.of(), Map.of(), false, 0, 1, false);

    /** The same, with other rows picked. */
    public Reading picking(Map<String, List<String>> others) {
      return new Reading(
          block, header, columns, others, allFrames, timePerFrame, scale, skipsIncomplete);
    }
  }
}
