package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigValue;
import dev.kinetic.core.InputException;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.problem.Uncertainty;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.RobustnessSettings;
import dev.kinetic.spark.settings.SimulationSettings;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Reads the blocks {@code uncertain} and {@code robustness}. */
final class UncertainKeys {
  private static final int MOST_PARAMETERS = 32;
  private static final int MOST_DRAWS = 4096;
  private static final int MOST_AGENTS = 1 << 20;
  private static final int MOST_DRAWS_TRIED = 256;

  private UncertainKeys() {}

  /**
   * Reads both.
   *
   * @param trial throws where the scenario is invalid at some values of its parameters
   */
  static RobustnessSettings read(
      Section root,
      Problem problem,
      SimulationSettings simulation,
      Consumer<Map<String, Double>> trial) {
    Section section = root.section("uncertain", "gust = [-1, 1]");
    if (section.keys().size() > MOST_PARAMETERS) {
      throw root.error("uncertain", "may hold at most " + MOST_PARAMETERS + " parameters");
    }
    ResolvedKeys keys = root.resolvedKeys();
    Map<String, Interval> ranges = new TreeMap<>();
    for (String name : section.keys()) {
      Interval range = range(section, name, problem.parameters());
      if (!keys.use(name, problem.model())) {
        String why =
            simulation.initial() instanceof Initial.File
                ? ", now that the agents come from a file"
                : "";
        section.warn(name, "is left out, since nothing depends on " + name + why);
        continue;
      }
      section.resolve(name, range);
      for (double value : List.of(range.lower(), range.upper(), middle(range))) {
        tryAt(section, name, Map.of(name, value), trial);
      }
      ranges.put(name, range);
    }
    Uncertainty uncertain = new Uncertainty(ranges);

    Section robustness = root.section("robustness", "draws = 32");
    if (section.keys().isEmpty() && !robustness.keys().isEmpty() && !root.has("calibration")) {
      root.warn("robustness", "has no effect, since nothing is listed under uncertain");
    }
    int draws = count(robustness, "draws", RobustnessSettings.OFF.draws(), MOST_DRAWS);
    int agents = count(robustness, "agents", usualAgents(problem, simulation), MOST_AGENTS);
    if (!uncertain.isEmpty()) {
      robustness.resolve("draws", draws);
      robustness.resolve("agents", agents);
      uncertain
          .draws(Math.min(draws, MOST_DRAWS_TRIED))
          .forEach(draw -> tryAt(root, "uncertain", draw.values(), trial));
    }
    return new RobustnessSettings(uncertain, draws, agents);
  }

  /** Where agents see all others or their neighbours, more of them would be another system. */
  private static int usualAgents(Problem problem, SimulationSettings simulation) {
    int usual = RobustnessSettings.OFF.agents();
    boolean countMatters = simulation.allPartners() || problem.populationTerms().hasOthers();
    return countMatters && simulation.initial() instanceof Initial.Drawn drawn
        ? Math.min(usual, drawn.population().size())
        : usual;
  }

  private static int count(Section section, String key, int fallback, int most) {
    return section.unlessDefault(key, fallback, value -> (int) Values.whole(value, 2, most));
  }

  private static Interval range(Section section, String name, Map<String, Double> parameters) {
    Double nominal = parameters.get(name);
    if (nominal == null) {
      String guess = Spelling.suggestion(name, parameters.keySet());
      String known =
          parameters.isEmpty() ? "none" : String.join(", ", new TreeMap<>(parameters).keySet());
      throw section.error(
          name,
          "is no parameter"
              + (guess.isEmpty()
                  ? "; the model has " + known + ". Give its nominal value under model.parameters"
                  : guess));
    }
    Interval range = section.unrecorded(name, UncertainKeys::ends);
    if (!range.contains(nominal)) {
      section.warn(name, "the nominal value " + ResolvedBlock.json(nominal) + " lies outside it");
    }
    return range;
  }

  private static Interval ends(ConfigValue value) {
    if (!(value instanceof ConfigList list && list.size() == 2)) {
      throw Values.mismatch(value, "a range [lower, upper]");
    }
    List<Double> ends = Values.list(value, Values::number);
    if (ends.get(0) >= ends.get(1)) {
      throw new InputException(
          ("the range " + ResolvedBlock.json(ends) + " is empty; ")
              + (Objects.equals(ends.get(0), ends.get(1))
                  ? "a known value belongs under model.parameters alone"
                  : "write the lower end first"));
    }
    return new Interval(ends.get(0), ends.get(1));
  }

  private static double middle(Interval range) {
    return range.lower() + range.length() / 2;
  }

  private static void tryAt(
      Section section,
      String key,
      Map<String, Double> values,
      Consumer<Map<String, Double>> trial) {
    try {
      trial.accept(values);
    } catch (InputException invalid) {
      String place = Uncertainty.describe(values);
      throw section.error(key, "the scenario is invalid at " + place + ": " + invalid.getMessage());
    }
  }
}
