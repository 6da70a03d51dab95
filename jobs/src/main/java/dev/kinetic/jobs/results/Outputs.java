package dev.kinetic.jobs.results;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.spark.store.Manifest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The outputs of a run folder by the names that data-schemas/ gives them. */
public final class Outputs {
  public static final String RECORDING = "recording";
  public static final String CALIBRATION = "calibration";
  public static final String POPULATION = "population";
  public static final String SAMPLES = "samples";
  public static final String NETWORKS = "networks";
  public static final String FIT = "fit";
  public static final String SIMULATIONS = "simulations";
  public static final String OPTIMUM = "optimum";
  public static final String MEAN_FIELD = "mean-field";
  public static final String ROBUSTNESS = "robustness";

  /** The outputs and groups of outputs, in the order in which a run makes them. */
  public static final List<String> IN_ORDER =
      List.of(
          RECORDING,
          CALIBRATION,
          POPULATION,
          SAMPLES,
          NETWORKS,
          FIT,
          SIMULATIONS,
          OPTIMUM,
          MEAN_FIELD,
          ROBUSTNESS);

  private Outputs() {}

  /** The members of a group such as {@link #SIMULATIONS}, by their own names. */
  public static Map<String, Manifest> in(String group, Iterable<Manifest> outputs) {
    Map<String, Manifest> members = new LinkedHashMap<>();
    for (Manifest output : outputs) {
      if (output.output().startsWith(group + "/")) {
        members.put(output.output().substring(group.length() + 1), output);
      }
    }
    return members;
  }

  /** The last value of each of a simulation's observables, or NaN where it is not finite. */
  public static Map<String, Double> observables(Manifest simulation) {
    return numbers(simulation.details().path("observables"));
  }

  /** The members of an object of a manifest's details, with NaN for null. */
  public static Map<String, Double> numbers(JsonNode object) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (var entry : object.properties()) {
      values.put(entry.getKey(), entry.getValue().asDouble(Double.NaN));
    }
    return values;
  }
}
