package dev.kinetic.spark.simulate;

import dev.kinetic.core.population.Distribution;
import dev.kinetic.core.population.DrawnPopulation;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.SmallScenario;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.settings.SimulationSettings;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** Small scenarios whose problem is more than a model. */
final class Problems {
  /** Every key of a problem, for agents in [−5, 5], which lie beyond the periodic axis's ends. */
  static final String EVERY_FEATURE =
      """
      model.order = 2
      model.dimension = 2
      model.traits.mass = 1
      model.traits.leader = 0
      model.alignment = "(1 + abs(leader_other)) / (1 + r^2)"
      model.force = ["sin(t) / (1 + mass^2)", "-0.1 * x2"]
      model.noise = "0.3 + 0.01 * v1^2"
      model.domain.box = [[-4, 4], [-5, 5]]
      model.domain.boundary = ["periodic", "reflecting"]
      model.actuation = "leader > 0 ? 1 : 0"
      cost.target = ["cos(t)", "sin(t)"]
      cost.running = "(v1 - cos(t))^2 + exp(-r^2)"
      cost.terminal = "x2^2"
      cost.control-l1 = 0.1
      cost.control-limit = 2
      observables.momentum = "mean(mass * v1)"
      observables.crowding = "mean(exp(-r^2))"
      """;

  private Problems() {}

  /**
   * The scenario with a custom model of these keys, a line each. Traits are drawn as states are.
   */
  static Scenario of(String lines, SmallScenario small) {
    Map<String, String> keys = new TreeMap<>();
    ("model.name = \"custom\"\ncost.target = \"consensus\"\ncost.control-weight = 1\n" + lines)
        .lines()
        .map(line -> line.split(" = ", 2))
        .forEach(assignment -> keys.put(assignment[0], assignment[1]));
    Problem problem = Problem.fromKeys(keys);
    Distribution law =
        Distribution.uniform(Collections.nCopies(problem.shape().rowWidth(), small.box));
    Scenario plain = small.build();
    SimulationSettings usual = plain.simulation();
    return new Scenario(
        plain.name(),
        plain.seed(),
        problem,
        plain.samples(),
        plain.networks(),
        plain.controllers(),
        new SimulationSettings(
            new Initial.Drawn(new DrawnPopulation(problem.shape(), small.agents, small.seed, law)),
            usual.time(),
            usual.controllers(),
            usual.islands(),
            usual.stepsPerShuffle(),
            usual.partitions(),
            usual.snapshotEvery(),
            usual.checkpointSeconds(),
            usual.density()),
        plain.meanField(),
        plain.optimum(),
        plain.robustness(),
        plain.calibration(),
        plain.keys(),
        plain.warnings());
  }
}
