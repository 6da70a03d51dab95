package dev.kinetic.spark.meanfield;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.meanfield.MeanFieldSolver;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.settings.MeanFieldSettings;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import org.jspecify.annotations.Nullable;

/**
 * One of the controllers that the stage compares.
 *
 * @param law the feedback law, or null for the two that the solver plans itself
 */
record Contender(String name, @Nullable Controller law, double window) {
  static Contender load(RunFolder folder, Scenario scenario, String name) {
    boolean isPlanned =
        name.equals(MeanFieldSettings.MPC) || name.equals(MeanFieldSettings.OPTIMAL);
    Controller law = isPlanned ? null : StoredControllers.load(folder, scenario, name);
    return new Contender(name, law, scenario.meanField().window());
  }

  boolean isFeedback() {
    return law != null;
  }

  MeanFieldSolver.Outcome solve(MeanFieldSolver solver, MeanFieldSolver.Observer observer) {
    if (law != null) {
      return solver.feedback(law, observer);
    }
    return name.equals(MeanFieldSettings.MPC)
        ? solver.recedingHorizon(window, observer)
        : solver.optimal(observer);
  }
}
