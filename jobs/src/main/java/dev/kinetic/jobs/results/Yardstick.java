package dev.kinetic.jobs.results;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.spark.networks.CostSpreads;
import dev.kinetic.spark.settings.MeanFieldSettings;
import dev.kinetic.spark.store.Manifest;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;

/**
 * The least cost that a run has found for its problem: that of the optimum, or of the mean field's
 * optimal control.
 *
 * @param lower the start of the cost's 95% interval, or NaN if there is none
 * @param upper its end
 */
public record Yardstick(Manifest source, double cost, double lower, double upper) {
  /** Student's t for 95%, at the count of simulations from which a spread is measured. */
  private static final double STANDARD_ERRORS = 2.04;

  /** The errors of a grid and of a time step are mostly less than this. */
  private static final double FAR_BELOW_PERCENT = 3;

  /** How far a cost lies above a yardstick, in percent, with the ends that its interval allows. */
  public record Gap(double percent, double lower, double upper) {
    public boolean hasInterval() {
      return Double.isFinite(lower) && Double.isFinite(upper);
    }
  }

  /** The yardstick that an output holds, if any. */
  public static Optional<Yardstick> of(Manifest output) {
    JsonNode details = output.details();
    JsonNode cost =
        output.output().equals(Outputs.OPTIMUM)
            ? details.path("cost")
            : details.path("costs").path(MeanFieldSettings.OPTIMAL);
    double lower = details.path("cost_lower").asDouble(Double.NaN);
    double upper = details.path("cost_upper").asDouble(Double.NaN);
    return cost.isNumber()
        ? Optional.of(new Yardstick(output, cost.asDouble(), lower, upper))
        : Optional.empty();
  }

  public boolean isMeanField() {
    return source.output().equals(Outputs.MEAN_FIELD);
  }

  /** What follows "the" in a sentence, and "above" in a heading. */
  public String name() {
    return isMeanField() ? "mean-field optimum" : "optimum";
  }

  /** Such a one knows neither the bias of its clouds, nor the error of a simulation. */
  boolean isFromEarlierRelease() {
    return source.format() < 3;
  }

  public boolean hasInterval() {
    return lower < upper;
  }

  /**
   * The gap of a simulation. Its interval adds the simulation's own sampling error to this one's.
   * The percent is not finite for a yardstick of 0, nor are the ends if its interval holds 0.
   */
  public Gap gap(Standings.Entry simulation) {
    double of = simulation.cost();
    // For a controller that came later, the cost stands in: few spreads are larger than that.
    JsonNode spreads = source.details().path(CostSpreads.DETAIL);
    double spread =
        isFromEarlierRelease() ? 0 : spreads.path(simulation.name()).asDouble(Math.abs(of));
    double chance = STANDARD_ERRORS * spread / Math.sqrt(simulation.agents());
    boolean isExact = isMeanField() && !isFromEarlierRelease();
    double least = isExact ? cost : lower;
    double most = isExact ? cost : upper;
    DoubleSummaryStatistics ends = new DoubleSummaryStatistics();
    for (double end : new double[] {least, most}) {
      ends.accept(least * most > 0 ? Words.percentAbove(of - chance, end) : Double.NaN);
      ends.accept(least * most > 0 ? Words.percentAbove(of + chance, end) : Double.NaN);
    }
    return new Gap(Words.percentAbove(of, cost), ends.getMin(), ends.getMax());
  }

  /** Whether a simulation lies so many percent above this, beyond all doubt of either. */
  boolean isExceeded(Standings.Entry simulation, double percent) {
    JsonNode onTheGrid = costOnTheGrid(simulation);
    Gap gap = gap(simulation);
    double least =
        gap.hasInterval()
            ? gap.lower()
            : Words.percentAbove(simulation.cost(), hasInterval() ? upper : cost);
    return (onTheGrid.isNumber() ? Words.percentAbove(onTheGrid.asDouble(), cost) : least) > percent
        && doubtFrom(simulation).isEmpty();
  }

  /** A warning, if a simulation costs clearly less than this, or than its own law on the grid. */
  Optional<String> doubtFrom(Standings.Entry simulation) {
    double onTheGrid = costOnTheGrid(simulation).asDouble(cost);
    Yardstick bound = isMeanField() ? new Yardstick(source, onTheGrid, lower, upper) : this;
    String sentence =
        isMeanField()
            ? "%s costs %s. Its grid is probably too coarse: raise mean-field.cells, or narrow mean-field.range."
            : "%s costs %s. That is then a local optimum, or its clouds are too small: raise optimum.agents.";
    String other = bound.cost == cost ? "the " + name() : "in the mean field";
    return bound.gap(simulation).upper() < -FAR_BELOW_PERCENT
        ? Optional.of(
            sentence.formatted(
                Words.capitalised(simulation.controller().description()),
                Words.comparison(simulation.cost(), bound.cost, other)))
        : Optional.empty();
  }

  /** The mean field may have the same controller's cost, with no sampling error. */
  private JsonNode costOnTheGrid(Standings.Entry simulation) {
    return source.details().path("costs").path(simulation.name());
  }

  /** Whether a simulation's controller loses under half of its gap where all pairs interact. */
  boolean blamesPairing(Standings.Entry simulation) {
    JsonNode saved = source.details().path("saved_from_start").path(simulation.name());
    return saved.isNumber() && saved.asDouble() < (simulation.cost() - cost) / 2;
  }

  /** What follows "costs": for example "67% more than the optimum". */
  public String comparison(double of) {
    return Words.comparison(of, cost, "the " + name());
  }
}
