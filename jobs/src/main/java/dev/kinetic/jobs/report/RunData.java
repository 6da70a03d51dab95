package dev.kinetic.jobs.report;

import dev.kinetic.core.problem.Domain;
import dev.kinetic.jobs.results.Advice;
import dev.kinetic.jobs.results.BorrowedNetwork;
import dev.kinetic.jobs.results.ControllerLabel;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a run's page shows. Its scripts see it as the object {@code report}.
 *
 * @param answer a headline, and the sentences that follow it
 * @param facts short phrases that say what was run
 * @param domain one entry an axis, or none for all of space
 * @param controllers every controller that the page may name, in the order that gives the colours
 * @param best the cheapest simulation's controller, or empty if there is none
 * @param landscape the running cost in space
 */
record RunData(
    String title,
    String version,
    List<String> answer,
    List<Advice> advice,
    List<String> facts,
    int order,
    int dimension,
    boolean hasNoise,
    List<Domain.Axis> domain,
    Aim aim,
    List<ControllerLabel> controllers,
    String best,
    @Nullable Optimum optimum,
    List<SimulationView> simulations,
    List<Slice> landscape,
    List<PolicyView> policies,
    List<PairView> pairs,
    List<MeanFieldView> meanField,
    @Nullable CalibrationView calibration,
    @Nullable RobustnessView robustness,
    List<BorrowedNetwork> borrowed,
    List<NetworkView> networks,
    List<FitView> fit,
    List<Timing> timings,
    List<String> warnings,
    Map<String, String> settings) {

  /** The yardstick of the best simulation, with a sentence on how it was found. */
  record Optimum(String name, double cost, String note) {}

  /** The time that an output took to write. */
  record Timing(String output, double seconds) {}
}
