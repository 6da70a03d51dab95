package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigValue;
import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.FormulaException;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.population.Distribution;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Reads the laws under {@code simulation.initial}.
 *
 * @param box the range of a coordinate whose law is not given
 * @param parameters the model's, which a density may use
 */
record LawKeys(Shape shape, Interval box, Map<String, Double> parameters) {
  private static final String EXAMPLE = "uniform = [-1, 1]";
  private static final List<String> LAWS = List.of("uniform", "normal", "mixture", "density");

  /** The law of a whole state: a position and a velocity, or a mixture of such. */
  Distribution state(Section state) {
    if (state.has("mixture")) {
      boolean replaces = state.isOverride("mixture");
      for (String part : List.of("position", "velocity")) {
        if (state.has(part) && (!replaces || state.isOverride(part))) {
          throw state.error(part, "cannot stand beside a mixture, whose parts each have their own");
        }
      }
      return mixture(state, this::state);
    }
    Distribution position = law(state.section("position", EXAMPLE));
    if (shape.order() == 2) {
      return Distribution.joint(position, law(state.section("velocity", EXAMPLE)));
    }
    if (state.has("velocity")) {
      throw state.error("velocity", "a first-order model has positions only");
    }
    return position;
  }

  private Distribution law(Section law) {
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
        axes(normal, "mean", 0.0, value -> Values.list(value, Values::number)),
        axes(
            normal,
            "std",
            1.0,
            value -> Values.list(value, one -> Values.number(one, 0, Double.MAX_VALUE))));
  }

  private Distribution density(Section law) {
    if (shape.dimension() != 1) {
      throw law.error("density", "needs model.dimension = 1; use a mixture or a file instead");
    }
    Section density =
        law.section("density", "formula = \"1 - x^2\", range = [-1, 1]")
            .require("formula", "it is a formula in x, such as \"1 - x^2\"");
    String formula = density.text("formula", "");
    Interval range = density.interval("range", box);
    try {
      return Distribution.withDensity(Formulas.function("density", formula, parameters), range);
    } catch (FormulaException e) {
      throw density.error("formula", ModelKeys.withoutName(e));
    } catch (InputException e) {
      throw density.error(
          range.length() == 0 ? "range" : "formula", String.valueOf(e.getMessage()));
    }
  }

  private static Distribution mixture(Section parent, Function<Section, Distribution> read) {
    List<Section> parts = parent.sections("mixture", "[]");
    List<Double> weights = parts.stream().map(part -> part.positive("weight", 1)).toList();
    List<Distribution> laws = parts.stream().map(read).toList();
    return parent.at("mixture", () -> Distribution.mixture(laws, weights));
  }

  /** One value an axis. Where all are equal, one is recorded. */
  private <T> List<T> axes(
      Section section, String key, T fallback, Function<ConfigValue, List<T>> convert) {
    List<T> given = section.read(key, List.of(fallback), convert);
    List<T> all = section.at(key, () -> Values.perAxis(given, shape.dimension()));
    section.resolve(key, all.stream().distinct().count() == 1 ? all.get(0) : all);
    return all;
  }

  private static List<Interval> ranges(ConfigValue value) {
    return value instanceof ConfigList list && list.stream().anyMatch(ConfigList.class::isInstance)
        ? Values.list(value, Values::interval)
        : List.of(Values.interval(value));
  }
}
