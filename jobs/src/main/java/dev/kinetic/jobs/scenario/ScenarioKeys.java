package dev.kinetic.jobs.scenario;

import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.settings.CalibrationSettings;
import dev.kinetic.spark.settings.ControllerSettings;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.MeanFieldSettings;
import dev.kinetic.spark.settings.NetworkSettings;
import dev.kinetic.spark.settings.OptimumSettings;
import dev.kinetic.spark.settings.RobustnessSettings;
import dev.kinetic.spark.settings.SampleSettings;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.settings.SimulationSettings;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads a whole scenario. */
final class ScenarioKeys {
  private static final int MOST_SAMPLES = 1_000_000_000;
  private static final int MOST_CLOUDS = 1000;
  private static final int MOST_AGENTS_IN_A_CLOUD = 8192;
  private static final int MOST_ITERATIONS = 100_000;

  private ScenarioKeys() {}

  static Scenario read(String name, Section root) {
    root.require("model", "a scenario needs at least: model { name = cucker-smale }");
    long seed = root.read("seed", 1L, value -> Values.whole(value, 0, Long.MAX_VALUE));
    ModelKeys.Chosen chosen = ModelKeys.read(root);
    Map<String, NetworkSettings> networks = networks(root, chosen.problem());
    Map<String, ControllerSettings> controllers =
        ControllerKeys.read(root, chosen.problem(), networks.keySet());
    Set<String> named = new LinkedHashSet<>(networks.keySet());
    named.addAll(controllers.keySet());
    SimulationSettings simulation =
        SimulationKeys.read(root.section("simulation"), chosen, seed, named);
    SampleSettings samples = samples(root.section("samples"), chosen.box(), simulation.time());
    MeanFieldSettings meanField =
        MeanFieldKeys.read(root.section("mean-field"), chosen.problem(), simulation, named);
    OptimumSettings optimum =
        optimum(root.section("optimum", "clouds = 4"), chosen.problem(), simulation.time());
    RobustnessSettings robustness =
        UncertainKeys.read(
            root,
            chosen.problem(),
            simulation,
            values -> {
              Problem drawn = chosen.problem().with(values);
              for (ControllerSettings controller : controllers.values()) {
                if (controller instanceof ControllerSettings.Written law) {
                  law.in(drawn);
                }
              }
              if (simulation.initial() instanceof Initial.Drawn agents) {
                agents.law().at(values);
              }
            });
    Optional<CalibrationSettings> calibration = CalibrationKeys.read(root, chosen);
    root.refuseUnknownKeys();
    // A model in Java refuses a parameter that neither it nor a formula knows.
    if (chosen.model().name().equals(Formulas.MODEL_NAME)) {
      IdleParameters.warn(chosen.parameterKeys(), root.resolvedKeys(), chosen.model());
    }
    return new Scenario(
        name,
        seed,
        chosen.problem(),
        samples,
        networks,
        controllers,
        simulation,
        meanField,
        optimum,
        robustness,
        calibration,
        ControllerKeys.withGainsApart(root.resolvedKeys(), chosen.problem(), controllers),
        root.warnings());
  }

  private static Map<String, NetworkSettings> networks(Section root, Problem problem) {
    Section section = root.section("networks");
    Map<String, NetworkSettings> networks = new LinkedHashMap<>();
    for (String name : Names.ofControllers(root, "networks", section, List.of())) {
      networks.put(
          name, NetworkKeys.read(section.section(name), problem, root.hasKeysIn("uncertain")));
    }
    return networks;
  }

  private static OptimumSettings optimum(Section optimum, Problem problem, TimeGrid time) {
    OptimumSettings usual = OptimumSettings.OFF;
    int clouds = optimum.integer("clouds", usual.clouds(), 0, MOST_CLOUDS);
    OptionalInt agents =
        problem.populationTerms().hasRange()
            ? optimum.integerOrAuto("agents", 2, MOST_AGENTS_IN_A_CLOUD)
            : OptionalInt.of(optimum.integer("agents", usual.agents(), 2, MOST_AGENTS_IN_A_CLOUD));
    if (clouds > 0 && problem.hasNoise()) {
      throw optimum.error(
          "clouds",
          "the optimum is not defined with model.noise; set it to 0. In one dimension, mean-field gives the least cost");
    }
    if (clouds > 0 && time.epsilon() > 0) {
      optimum.warn(
          "clouds",
          "the optimum is that of agents which interact at every step, whatever simulation.epsilon is");
    }
    return new OptimumSettings(
        clouds,
        agents.orElse(usual.agents()),
        agents.isEmpty(),
        optimum.integer("iterations", usual.iterations(), 1, MOST_ITERATIONS));
  }

  private static SampleSettings samples(Section samples, Interval usualBox, TimeGrid time) {
    int count = samples.integer("count", 100_000, 10, MOST_SAMPLES);
    int testCount = samples.integer("test-count", count, 2, MOST_SAMPLES);
    Interval box = samples.read("box", usualBox, Values::span);
    Interval dt = samples.read("dt", stepsSeenByControllers(time), Values::interval);
    if (dt.lower() <= 0) {
      throw samples.error("dt", "must be above 0, where the control has no effect; try 0.001");
    }
    return new SampleSettings(count, testCount, box, dt);
  }

  private static Interval stepsSeenByControllers(TimeGrid time) {
    DoubleSummaryStatistics steps =
        IntStream.range(0, time.lengths().size()).mapToDouble(time::strength).summaryStatistics();
    return new Interval(steps.getMin(), steps.getMax());
  }
}
