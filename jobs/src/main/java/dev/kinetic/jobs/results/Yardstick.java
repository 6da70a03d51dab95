package dev.kinetic.jobs.results;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kinetic.spark.settings.MeanFieldSettings;
import dev.kinetic.spark.store.Manifest;
import java.util.Optional;

/**
 * The least cost that a run has found for its problem: that of the optimum, or of the mean field's
 * optimal control.
 *
 * @param lower the start of the cost's 95% interval over the clouds, or NaN if there is none
 * @param upper its end
 */
public record Yardstick(Manifest source, double cost, double lower, double upper) {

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

  public boolean hasInterval() {
    return lower < upper;
  }

  /** The percent is not finite for a yardstick of 0, nor are the ends if its interval holds 0. */
  public Gap gap(double of) {
    boolean isBounded = hasInterval() && lower * upper > 0;
    double toUpper = isBounded ? Words.percentAbove(of, upper) : Double.NaN;
    double toLower = isBounded ? Words.percentAbove(of, lower) : Double.NaN;
    return new Gap(
        Words.percentAbove(of, cost), Math.min(toUpper, toLower), Math.max(toUpper, toLower));
  }

  /** What follows "costs": for example "67% more than the optimum". */
  public String comparison(double of) {
    return Words.comparison(of, cost, "the " + name());
  }
}
