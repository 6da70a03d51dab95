package dev.kinetic.jobs.scenario;

import com.typesafe.config.ConfigValue;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.core.pairing.Islands;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.SimulationSettings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the block {@code simulation}. */
final class SimulationKeys {
  private static final String AUTO = "auto";
  private static final String ALL = "all";
  private static final int MOST_STEPS = 10_000_000;
  private static final int MOST_PARTITIONS = 100_000;
  private static final int MOST_BINS = 10_000;

  private SimulationKeys() {}

  static SimulationSettings read(
      Section simulation, ModelKeys.Chosen chosen, long seed, Set<String> networks) {
    return new SimulationSettings(
        initial(simulation, chosen, seed),
        time(simulation, chosen.dt()),
        controllers(simulation, networks),
        islands(simulation),
        simulation.integerOrAuto("steps-per-shuffle", 1, Rounds.MAX_STEPS_PER_ROUND),
        simulation.integerOrAuto("partitions", 1, MOST_PARTITIONS),
        simulation.integer("snapshot-every", 0, 0, MOST_STEPS),
        simulation.read("checkpoint-seconds", 120.0, Values::notNegative),
        density(simulation.section("density")));
  }

  private static Islands islands(Section simulation) {
    boolean allPartners = simulation.switches("partners", "one", ALL);
    if (allPartners && simulation.orAuto("epsilon", Values::positive).isPresent()) {
      simulation.warn(
          "epsilon", "has no effect with partners = all, where all interact at every step");
    }
    Object size = simulation.unlessDefault("island-size", AUTO, SimulationKeys::islandSize);
    return new Islands(
        size instanceof Integer count ? count : size.equals(ALL) ? Islands.ALL : Islands.AUTO,
        allPartners);
  }

  private static Object islandSize(ConfigValue value) {
    if (Values.isNumber(value)) {
      return (int) Values.whole(value, 2, Rounds.MAX_AGENTS);
    }
    return Stream.of(AUTO, ALL)
        .filter(word -> Values.isWord(value, word))
        .findFirst()
        .orElseThrow(() -> Values.mismatch(value, "auto, all or a count of agents"));
  }

  private static Initial initial(Section simulation, ModelKeys.Chosen chosen, long seed) {
    Section initial = simulation.section("initial");
    if (initial.has("file")) {
      String path = initial.path("file");
      initial.resolve("file", path);
      for (String law : List.of("position", "velocity", "mixture", "traits")) {
        if (initial.isOverride(law)) {
          throw initial.error(law, "has no effect, since the agents come from " + path);
        }
      }
      simulation.ignore("agents");
      return new Initial.File(path, InitialFileKeys.read(initial, chosen.problem().shape()));
    }
    InitialFileKeys.refuseWithoutFile(initial);
    int agents = simulation.integer("agents", 1_000_000, 2, Rounds.MAX_AGENTS);
    return InitialLawKeys.read(initial, chosen, agents, seed);
  }

  private static TimeGrid time(Section simulation, double usualDt) {
    List<Double> lengths = simulation.list("dt", List.of(usualDt), Values::positive);
    if (lengths.isEmpty()) {
      throw simulation.error("dt", "must be one time step, or a list with one for each step");
    }
    boolean listed = lengths.size() > 1;
    simulation.resolve("dt", listed ? lengths : lengths.get(0));
    int steps = simulation.integer("steps", listed ? lengths.size() : 100, 1, MOST_STEPS);
    if (listed && steps != lengths.size()) {
      if (!simulation.isOverride("dt") || simulation.isOverride("steps")) {
        throw simulation.error(
            "steps", "is " + steps + ", but dt lists " + lengths.size() + " steps; leave it out");
      }
      simulation.resolve("steps", lengths.size());
    }
    int count = listed ? lengths.size() : steps;
    double epsilon = simulation.orAuto("epsilon", Values::positive).orElse(0.0);
    return simulation.at("epsilon", () -> new TimeGrid(count, lengths, epsilon));
  }

  private static List<String> controllers(Section simulation, Set<String> networks) {
    List<String> known =
        Stream.concat(ControllerRegistry.names().stream(), networks.stream()).toList();
    List<String> controllers =
        simulation.list(
            "controllers",
            known,
            name ->
                Values.choice(
                    name,
                    known,
                    "; a network needs a block under networks, and a law one under controllers"));
    if (Set.copyOf(controllers).size() < controllers.size()) {
      throw simulation.error("controllers", "names a controller twice");
    }
    return controllers;
  }

  private static SimulationSettings.Density density(Section density) {
    Optional<Interval> range = density.orAuto("range", Values::span);
    return new SimulationSettings.Density(
        density.integer("bins", 100, 1, MOST_BINS),
        density.integerOrAuto("every", 1, MOST_STEPS),
        range);
  }
}
