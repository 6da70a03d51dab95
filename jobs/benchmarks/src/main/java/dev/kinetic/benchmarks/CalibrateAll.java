package dev.kinetic.benchmarks;

import dev.kinetic.jobs.cli.Kinetic;

/**
 * Calibrates many scenarios in one JVM, since Spark takes longer to start than a small fit does.
 */
public final class CalibrateAll {
  private CalibrateAll() {}

  /** Takes the scenarios. The run of NAME.conf goes to the folder NAME. */
  public static void main(String[] scenarios) {
    for (String scenario : scenarios) {
      String out = scenario.replaceFirst("\\.conf$", "");
      int code = Kinetic.run(System.err, System.err, "calibrate", scenario, "--out", out);
      if (code != 0) {
        System.exit(code);
      }
    }
    System.exit(0);
  }
}
