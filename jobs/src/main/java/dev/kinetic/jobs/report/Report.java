package dev.kinetic.jobs.report;

import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** Writes a run's {@code report.html}: one file that opens offline. It needs no Spark context. */
public final class Report {
  static final int MOST_BYTES = 5_000_000;

  private static final List<String> SCRIPTS =
      List.of(
          "field.js",
          "heat-map.js",
          "observables.js",
          "density.js",
          "space.js",
          "swarm.js",
          "policy.js",
          "pair.js",
          "mean-field.js",
          "robustness.js",
          "networks.js",
          "calibration.js",
          "run.js");

  private Report() {}

  /** Reports on whichever outputs the folder holds, and returns the page's path. */
  public static Path write(RunFolder folder, Scenario scenario) {
    return folder.write(Page.FILE, render(new RunReader(folder, scenario), MOST_BYTES));
  }

  /** The size grows only with the count of controllers, and many of them get coarser figures. */
  static byte[] render(RunReader run, int mostBytes) {
    Resolution resolution = Resolution.FINEST;
    while (true) {
      byte[] page = Page.render(run.read(resolution), SCRIPTS);
      if (page.length < mostBytes || resolution.coarser().equals(resolution)) {
        return page;
      }
      resolution = resolution.coarser();
    }
  }
}
