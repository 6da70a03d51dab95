package dev.kinetic.spark.simulate;

import dev.kinetic.core.model.Models;
import dev.kinetic.core.pairing.SimulationPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What a user should know about a simulation that ended well. */
final class Warnings {
  private Warnings() {}

  static List<String> of(SimulationPlan plan, String controller, Totals totals) {
    List<String> warnings = new ArrayList<>();
    if (plan.model().name().equals(Models.SZNAJD) && totals.firstOutside() >= 0) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "up to %d of %d opinions lay outside [-1, 1], from step %d on, and %d do at the end."
                  + " None was clipped; stats counts them as outside_count.",
              totals.mostOutside(),
              plan.rounds().agents(),
              totals.firstOutside(),
              totals.lastOutside()));
    }
    if (totals.pairsOutOfRange() > 0) {
      double pairs = totals.interactions() * Math.floorDiv(plan.rounds().agents(), 2);
      warnings.add(
          String.format(
              Locale.ROOT,
              "%.3g%% of the pairs lay outside the range that %s was trained on, where it may be"
                  + " wrong. Compare it with exact, or widen samples.box or samples.dt.",
              Math.min(100, 100 * (double) totals.pairsOutOfRange() / pairs),
              controller));
    }
    return warnings;
  }
}
