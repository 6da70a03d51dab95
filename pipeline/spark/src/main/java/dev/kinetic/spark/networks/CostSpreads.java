package dev.kinetic.spark.networks;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.policy.Threads;
import dev.kinetic.core.population.Population;
import dev.kinetic.core.sample.AgentSample;
import dev.kinetic.core.sample.SmallSimulations;
import dev.kinetic.spark.settings.Scenario;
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
    SmallSimulations small =
        new SmallSimulations(
            scenario.problem(),
            scenario.simulation().time(),
            sample,
            scenario.simulation().allPartners());
    List<Map.Entry<String, Controller>> all = List.copyOf(controllers.entrySet());
    List<Double> found =
        Threads.MANY.map(all.size(), one -> small.costSpread(all.get(one).getValue(), key));
    Map<String, Double> spreads = new LinkedHashMap<>();
    for (int one = 0; one < all.size(); one++) {
      spreads.put(all.get(one).getKey(), found.get(one));
    }
    spreads.values().removeIf(spread -> !Double.isFinite(spread));
    return spreads;
  }
}
