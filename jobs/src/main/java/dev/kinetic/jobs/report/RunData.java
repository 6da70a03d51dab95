package dev.kinetic.jobs.report;

import java.util.List;
import java.util.Map;

/**
 * All that a run's page shows. Its scripts see it as the object {@code report}.
 *
 * @param answer a headline, and the sentences that follow it
 * @param facts short phrases that say what was run
 * @param goal what a distance is measured from, such as "the target"
 * @param networkNames the networks in the order that gives them their colours
 */
record RunData(
    String title,
    String version,
    List<String> answer,
    List<String> facts,
    int order,
    int dimension,
    String goal,
    List<String> networkNames,
    List<SimulationView> simulations,
    List<PairView> pairs,
    List<MeanFieldView> meanField,
    List<NetworkView> networks,
    List<FitView> fit,
    List<Timing> timings,
    List<String> warnings,
    Map<String, String> settings) {

  /** The time that an output took to write. */
  record Timing(String output, double seconds) {}
}
