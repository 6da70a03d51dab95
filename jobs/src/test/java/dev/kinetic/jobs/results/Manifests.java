package dev.kinetic.jobs.results;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.store.Manifest;
import java.util.List;
import java.util.Map;

/** Manifests with chosen costs and keys. */
public final class Manifests {
  private Manifests() {}

  public static Manifest optimum(
      double cost, double lower, double upper, Map<String, String> keys) {
    return of("optimum", keys, Map.of("cost", cost, "cost_lower", lower, "cost_upper", upper));
  }

  static Manifest simulation(String controller, double cost) {
    return of("simulations/" + controller, Map.of(), Map.of("cost", cost));
  }

  static Manifest network(String name, String learns) {
    return of(
        "networks/" + name, Map.of("networks." + name + ".learns", '"' + learns + '"'), Map.of());
  }

  static Manifest of(String output, Map<String, String> keys, Map<String, ?> details) {
    return new Manifest(
        Manifest.FORMAT,
        "",
        output,
        "",
        new ResolvedKeys(keys),
        Map.of(),
        Map.of(),
        0,
        List.of(),
        new ObjectMapper().valueToTree(details));
  }
}
