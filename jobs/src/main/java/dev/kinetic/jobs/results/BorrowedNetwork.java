package dev.kinetic.jobs.results;

import dev.kinetic.spark.networks.TrainedFor;
import dev.kinetic.spark.settings.ControllerSettings;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import java.util.ArrayList;
import java.util.List;

/** A stored network that a scenario uses as it is, and how that differs from its own scenario. */
public record BorrowedNetwork(String name, String path, List<String> differences) {
  public static List<BorrowedNetwork> all(RunFolder folder, Scenario scenario) {
    List<BorrowedNetwork> all = new ArrayList<>();
    scenario
        .controllers()
        .forEach(
            (name, settings) -> {
              if (settings instanceof ControllerSettings.Borrowed borrowed) {
                List<String> differences =
                    TrainedFor.differences(borrowed.file(), folder, scenario);
                all.add(new BorrowedNetwork(name, borrowed.path(), differences));
              }
            });
    return all;
  }

  /** A heading, and a line for each difference. */
  public List<String> lines() {
    String verdict = differences.isEmpty() ? "this very scenario" : "another scenario:";
    List<String> lines =
        new ArrayList<>(List.of(name + ": it is used as it is, and was trained for " + verdict));
    differences.forEach(difference -> lines.add("  " + difference));
    return lines;
  }
}
