package dev.kinetic.spark.networks;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.policy.Policy;
import dev.kinetic.core.policy.PolicyInput;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.stored.NetworkFile;
import dev.kinetic.spark.population.InitialPopulation;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.Manifest;
import dev.kinetic.spark.store.RunFolder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** What a stored network holds for, and how a scenario differs from that. */
public final class TrainedFor {
  private static final String DIMENSION = "model.dimension";
  private static final String TARGET = "cost.target";
  private static final String FILE = "simulation.initial.file";

  private TrainedFor() {}

  /**
   * The model and the cost. For a policy also the initial law and the steps, but not the agents,
   * and the uncertain ranges, whose middles stand for the nominal values.
   */
  public static ResolvedKeys keys(Scenario scenario, Learns learns) {
    ResolvedKeys keys = scenario.keys();
    if (learns.needsSamples()) {
      return scenario.pairKeys();
    }
    Map<String, String> middles = new TreeMap<>();
    scenario
        .uncertain()
        .middle()
        .forEach((name, value) -> middles.put("model.parameters." + name, value.toString()));
    return keys.conditions()
        .with(keys.under("uncertain", "simulation.partners"))
        .with(new ResolvedKeys(middles));
  }

  /** The {@link #keys}, in which the fingerprint of a file's agents stands for the file. */
  public static Map<String, String> of(RunFolder folder, Scenario scenario, Learns learns) {
    Map<String, String> keys = new TreeMap<>(keys(scenario, learns).values());
    if (!learns.needsSamples()) {
      for (String agents : InitialPopulation.inputs(scenario)) {
        String content = folder.manifest(agents).map(Manifest::fingerprint).orElse("not yet read");
        keys.put(FILE, "\"agents " + content + "\"");
      }
    }
    return keys;
  }

  /** A network as a controller of any problem with its shape and the traits that it reads. */
  public static Controller borrow(NetworkFile file, Problem problem) {
    Map<String, String> then = file.trainedFor();
    Shape shape = problem.shape();
    requireSame(then, "model.order", shape.order());
    if (file.network().learns() != Learns.GAIN) {
      requireSame(then, DIMENSION, shape.dimension());
    }
    if (file.network() instanceof Policy policy) {
      for (PolicyInput input : policy.inputs()) {
        String trait = input.source();
        if (then.containsKey("model.traits." + trait) && !shape.traits().contains(trait)) {
          throw new InputException(
              "the policy reads the trait " + trait + ", which model.traits does not declare");
        }
      }
    }
    return file.controller(problem);
  }

  private static void requireSame(Map<String, String> then, String key, int now) {
    if (!String.valueOf(now).equals(then.get(key))) {
      throw new InputException(
          "the network was trained for " + key + " = " + then.get(key) + ", but here it is " + now);
    }
  }

  /** Keys in which each uncertain parameter has its range in place of a value. */
  private static Map<String, String> withRanges(Map<String, String> keys) {
    Map<String, String> ranged = new TreeMap<>(keys);
    new ResolvedKeys(keys)
        .under("uncertain")
        .values()
        .forEach(
            (key, range) -> {
              ranged.remove(key);
              ranged.put(
                  key.replaceFirst("^uncertain", "model.parameters"), "anywhere in " + range);
            });
    return ranged;
  }

  /** Each key in which the scenario differs from what the network was trained for, in words. */
  public static List<String> differences(NetworkFile file, RunFolder folder, Scenario scenario) {
    Learns learns = file.network().learns();
    Map<String, String> then = withRanges(file.trainedFor());
    Map<String, String> now = withRanges(of(folder, scenario, learns));
    if (learns == Learns.GAIN && !Objects.equals(then.get(DIMENSION), now.get(DIMENSION))) {
      // Gains serve every dimension, and depend on a target only through there being one.
      for (Map<String, String> keys : List.of(then, now)) {
        keys.remove(DIMENSION);
        keys.computeIfPresent(TARGET, (key, value) -> value.startsWith("[") ? "a point" : value);
      }
    }
    return new ResolvedKeys(then).changesTo(new ResolvedKeys(now));
  }
}
