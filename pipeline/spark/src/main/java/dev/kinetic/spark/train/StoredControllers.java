package dev.kinetic.spark.train;

import dev.kinetic.core.control.Controller;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import java.util.List;

/** Forwards to the class of this name in {@code spark.networks}, until its callers have moved. */
public final class StoredControllers {
  private StoredControllers() {}

  public static Controller load(RunFolder folder, Scenario scenario, String name) {
    return dev.kinetic.spark.networks.StoredControllers.load(folder, scenario, name);
  }

  public static List<String> inputs(String name) {
    return dev.kinetic.spark.networks.StoredControllers.inputs(name);
  }

  public static boolean isTrained(RunFolder folder, String name) {
    return dev.kinetic.spark.networks.StoredControllers.isTrained(folder, name);
  }

  public static void network(RunFolder folder, Scenario scenario, String name) {
    dev.kinetic.spark.networks.StoredControllers.network(folder, scenario, name);
  }
}
