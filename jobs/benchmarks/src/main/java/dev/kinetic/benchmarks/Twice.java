package dev.kinetic.benchmarks;

import dev.kinetic.jobs.cli.Kinetic;
import java.util.List;

/** Simulates a scenario twice in one JVM, so that the second run's timings are of compiled code. */
public final class Twice {
  private Twice() {}

  /** Takes the scenario, and the folder of the second run. */
  public static void main(String[] arguments) {
    for (String out : List.of(arguments[1] + "-first", arguments[1])) {
      int code = Kinetic.run(System.out, System.err, "simulate", arguments[0], "--out", out);
      if (code != 0) {
        System.exit(code);
      }
    }
    System.exit(0);
  }
}
