package dev.kinetic.spark.simulate;

import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.sample.PairingNoise;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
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

  static String ofKicks(Shape shape, PairingNoise.Excess excess) {
    BigDecimal dt = new BigDecimal(excess.safeDt()).round(new MathContext(1, RoundingMode.DOWN));
    return String.format(
        Locale.ROOT,
        "the kicks of one random partner make about %d%% of the variance of %s, so the result is"
            + " not that of agents who feel all others. Set simulation.partners = all, or write a"
            + " force of short range as others(f, range), or lower simulation.dt to %s.",
        5 * Math.round(20 * excess.share()),
        shape.columnNames().get(shape.drivenOffset() + excess.axis()),
        dt.toPlainString());
  }
}
