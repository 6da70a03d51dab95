package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigValue;
import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.FormulaException;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.population.Distribution;
import dev.kinetic.jobs.scenario.Amounts.Amount;
import java.util.List;
import java.util.function.Function;

/**
 * Reads one law, such as that under {@code simulation.initial.position}.
 *
 * @param box the range of each coordinate where no law is given
 */
record LawKeys(List<Interval> box, Amounts amounts) {
  static final String EXAMPLE = "uniform = [-1, 1]";

  private static final List<String> LAWS = List.of("uniform", "normal", "mixture", "density");

  Distribution law(Section law) {
    List<String> given = LAWS.stream().filter(law::has).toList();
    // HOCON merges blocks, but a law from the command line is meant to replace the file's.
    List<String> overrides = given.stream().filter(law::isOverride).toList();
    List<String> chosen = overrides.isEmpty() ? given : overrides;
    if (chosen.size() > 1) {
      throw law.error(
          chosen.get(1),
          "cannot stand beside %s; use a mixture, or set %<s = null".formatted(chosen.get(0)));
    }
    return switch (chosen.isEmpty() ? "uniform" : chosen.get(0)) {
      case "normal" -> normal(law.section("normal", "mean = 0, std = 1"));
      case "mixture" -> mixture(law, amounts, this::law);
      case "density" -> density(law);
      default ->
          Distribution.uniform(axes(law, "uniform", box, value -> ranges(value, amounts::range)));
    };
  }

  private Distribution normal(Section normal) {
    return Distribution.normal(
        axes(normal, "mean", List.of(0.0), value -> Values.list(value, amounts::number)),
        axes(normal, "std", List.of(1.0), value -> Values.list(value, amounts::notNegative)));
  }

  private Distribution density(Section law) {
    if (box.size() != 1) {
      throw law.error("density", "needs model.dimension = 1; use a mixture or a file instead");
    }
    Section density =
        law.section("density", "formula = \"1 - x^2\", range = [-1, 1]")
            .require("formula", "it is a formula in x, such as \"1 - x^2\"");
    String formula = density.text("formula", "");
    Interval range = one(density, "range", box.get(0), amounts::range);
    try {
      return Distribution.withDensity(
          Formulas.function("density", formula, amounts.language().parameters()), range);
    } catch (FormulaException e) {
      throw density.error("formula", e.withoutName());
    } catch (InputException e) {
      throw density.error(
          range.length() == 0 ? "range" : "formula", String.valueOf(e.getMessage()));
    }
  }

  static Distribution mixture(
      Section parent, Amounts amounts, Function<Section, Distribution> read) {
    List<Section> parts = parent.sections("mixture", "[]");
    List<Double> weights =
        parts.stream().map(part -> one(part, "weight", 1.0, amounts::positive)).toList();
    List<Distribution> laws = parts.stream().map(read).toList();
    return parent.at("mixture", () -> Distribution.mixture(laws, weights));
  }

  /** The value of a key that holds one amount. */
  static <T> T one(
      Section section, String key, T fallback, Function<ConfigValue, Amount<T>> convert) {
    Amount<T> amount = section.has(key) ? section.unrecorded(key, convert) : Amount.plain(fallback);
    section.resolve(key, amount.written());
    return amount.value();
  }

  /** One value an axis. Where all are equal, one is recorded. */
  private <T> List<T> axes(
      Section section,
      String key,
      List<T> fallback,
      Function<ConfigValue, List<Amount<T>>> convert) {
    List<Amount<T>> given =
        section.has(key)
            ? section.unrecorded(key, convert)
            : fallback.stream().map(Amount::plain).toList();
    section.warnOfDroppedDefault(key, fallback);
    List<Amount<T>> all = section.at(key, () -> Values.perAxis(given, box.size()));
    section.resolve(key, ModelKeys.collapse(all.stream().map(Amount::written).toList()));
    return all.stream().map(Amount::value).toList();
  }

  static List<Interval> ranges(ConfigValue value) {
    return ranges(value, Values::interval);
  }

  private static <T> List<T> ranges(ConfigValue value, Function<ConfigValue, T> range) {
    return value instanceof ConfigList list && list.stream().anyMatch(ConfigList.class::isInstance)
        ? Values.list(value, range)
        : List.of(range.apply(value));
  }
}
