package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigValue;
import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.FormulaException;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.population.Distribution;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Reads one law, such as that under {@code simulation.initial.position}.
 *
 * @param box the range of each coordinate where no law is given
 * @param parameters the model's, which a density may use
 */
record LawKeys(List<Interval> box, Map<String, Double> parameters) {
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
      case "mixture" -> mixture(law, this::law);
      case "density" -> density(law);
      default -> Distribution.uniform(axes(law, "uniform", box, LawKeys::ranges));
    };
  }

  private Distribution normal(Section normal) {
    return Distribution.normal(
        axes(normal, "mean", List.of(0.0), value -> Values.list(value, Values::number)),
        axes(
            normal,
            "std",
            List.of(1.0),
            value -> Values.list(value, one -> Values.number(one, 0, Double.MAX_VALUE))));
  }

  private Distribution density(Section law) {
    if (box.size() != 1) {
      throw law.error("density", "needs model.dimension = 1; use a mixture or a file instead");
    }
    Section density =
        law.section("density", "formula = \"1 - x^2\", range = [-1, 1]")
            .require("formula", "it is a formula in x, such as \"1 - x^2\"");
    String formula = density.text("formula", "");
    Interval range = density.interval("range", box.get(0));
    try {
      return Distribution.withDensity(Formulas.function("density", formula, parameters), range);
    } catch (FormulaException e) {
      throw density.error("formula", e.withoutName());
    } catch (InputException e) {
      throw density.error(
          range.length() == 0 ? "range" : "formula", String.valueOf(e.getMessage()));
    }
  }

  static Distribution mixture(Section parent, Function<Section, Distribution> read) {
    List<Section> parts = parent.sections("mixture", "[]");
    List<Double> weights = parts.stream().map(part -> part.positive("weight", 1)).toList();
    List<Distribution> laws = parts.stream().map(read).toList();
    return parent.at("mixture", () -> Distribution.mixture(laws, weights));
  }

  /** One value an axis. Where all are equal, one is recorded. */
  private <T> List<T> axes(
      Section section, String key, List<T> fallback, Function<ConfigValue, List<T>> convert) {
    List<T> given = section.read(key, fallback, convert);
    List<T> all = section.at(key, () -> Values.perAxis(given, box.size()));
    section.resolve(key, ModelKeys.collapse(all));
    return all;
  }

  static List<Interval> ranges(ConfigValue value) {
    return value instanceof ConfigList list && list.stream().anyMatch(ConfigList.class::isInstance)
        ? Values.list(value, Values::interval)
        : List.of(Values.interval(value));
  }
}
