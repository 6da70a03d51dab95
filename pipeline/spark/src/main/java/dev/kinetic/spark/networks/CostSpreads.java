package dev.kinetic.spark.networks;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.policy.Threads;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.sample.AgentSample;
import dev.kinetic.core.sample.Pilot;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.settings.SimulationSettings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How far a simulation's cost is off by chance, which a yardstick records for its intervals. */
public final class CostSpreads {
  /** The detail of a manifest that holds them, by controller. */
  public static final String DETAIL = "cost_spreads";

  private static final int SAMPLE = 1 << 16;

  private CostSpreads() {}

  /** The standard error for one agent, of each controller under which small simulations end. */
  public static Map<String, Double> of(
      Scenario scenario, Population initial, Map<String, Controller> controllers) {
    long key = Keys.stream(scenario.seed(), "cost spreads");
    AgentSample sample = AgentSample.ofLaw(scenario.problem(), initial, SAMPLE, key);
    SimulationSettings settings = scenario.simulation();
    List<Pilot> pilots =
        controllers.values().stream()
            .map(
                each ->
                    new Pilot(scenario.problem(), each, settings.time(), settings.allPartners()))
            .toList();
    List<Double> found =
        Threads.MANY.map(pilots.size(), one -> pilots.get(one).costSpread(sample, key));
    Map<String, Double> spreads = new LinkedHashMap<>();
    controllers.keySet().forEach(name -> spreads.put(name, found.get(spreads.size())));
    spreads.values().removeIf(spread -> !Double.isFinite(spread));
    return spreads;
  }
}
