package dev.kinetic.spark.meanfield;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.meanfield.Grid;
import dev.kinetic.core.meanfield.MeanFieldSolver;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import java.util.Collection;

/** Chooses the ends of the grid: around the initial law and the target, wider if mass leaves. */
final class AutoRange {
  /** A share of the mass at the grid's ends that changes no figure that users compare. */
  static final double NEGLIGIBLE_SHARE = 1e-4;

  private static final int PROBE_CELLS = 100;

  /** Each widening costs resolution, so a density that grows without bound is not followed. */
  private static final int MOST_WIDENINGS = 3;

  private AutoRange() {}

  static Interval choose(Model model, TimeGrid time, InitialLaw law, Collection<Controller> laws) {
    Interval range = law.extent();
    for (double target : model.cost().target()) {
      range = new Interval(Math.min(range.lower(), target), Math.max(range.upper(), target));
    }
    if (range.length() <= 1e-9 * Math.abs(range.lower())) {
      range = widen(range, Math.max(1, Math.abs(range.lower())));
    }
    for (int widenings = 0; widenings < MOST_WIDENINGS; widenings++) {
      Grid grid = new Grid(range, PROBE_CELLS);
      MeanFieldSolver probe = new MeanFieldSolver(model, grid, time, law.masses(grid));
      if (laws.stream().allMatch(controller -> staysInside(probe, controller))) {
        break;
      }
      range = widen(range, range.length() / 4);
    }
    return range;
  }

  private static boolean staysInside(MeanFieldSolver probe, Controller controller) {
    return probe.feedback(controller, (statistics, masses, u) -> {}).heldBack() <= NEGLIGIBLE_SHARE;
  }

  private static Interval widen(Interval range, double margin) {
    return new Interval(range.lower() - margin, range.upper() + margin);
  }
}
