package dev.kinetic.benchmarks;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.pairing.InMemorySimulation;
import dev.kinetic.core.pairing.Rounds;
import dev.kinetic.core.pairing.Sampling;
import dev.kinetic.core.pairing.SimulationPlan;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.spark.settings.Scenario;
import java.util.List;
import java.util.Locale;

/** The paper's two tables of CPU time: 100 steps of Cucker-Smale, on one thread. */
public final class PaperTimes {
  private static final List<String> CONTROLLERS =
      List.of("state-fnn", "state-rnn", "u-fnn", "u-rnn", "gain", "exact");
  private static final int STEPS = 100;

  /** A longer run is cut to its first steps. */
  private static final double MOST_SECONDS = 1;

  private record Size(int dimension, int pairs) {
    Scenario scenario() {
      return Shipped.scenario(
          "cucker-smale", "model.dimension=" + dimension, "simulation.agents=" + 2 * pairs);
    }
  }

  private PaperTimes() {}

  public static void main(String[] unused) {
    List<Size> sizes =
        List.of(
            new Size(15, 100),
            new Size(15, 1000),
            new Size(15, 10_000),
            new Size(15, 100_000),
            new Size(3, 10_000),
            new Size(7, 10_000),
            new Size(10, 10_000),
            new Size(30, 10_000));
    StringBuilder header = new StringBuilder("| seconds |");
    sizes.forEach(size -> header.append(" d = " + size.dimension + ", " + size.pairs + " pairs |"));
    System.out.println(header + "\n" + "|---".repeat(sizes.size() + 1) + "|");
    for (String name : CONTROLLERS) {
      simulate(new Size(3, 5000).scenario(), name); // Compiles the kernels.
      printRow(name, sizes.stream().map(size -> simulate(size.scenario(), name)).toList());
    }
    solveDense(new Size(7, 1000));
    printRow("dense solver", sizes.stream().map(PaperTimes::solveDense).toList());
    System.out.println("\n\\* Cut short, and scaled to the whole run.");
  }

  private static String simulate(Scenario scenario, String name) {
    Controller controller = Shipped.controller(scenario, name);
    Rounds rounds = Rounds.auto(Shipped.population(scenario).size());
    SimulationPlan plan =
        new SimulationPlan(
            scenario.model(), controller, TimeGrid.of(STEPS, 0.05), rounds, Sampling.NONE, 1);
    try (InMemorySimulation run = new InMemorySimulation(plan, Shipped.population(scenario), 1)) {
      double start = CpuTime.seconds();
      int done = 0;
      while (done < STEPS && secondsSince(start) < MOST_SECONDS) {
        done += run.runUntil(Math.min(STEPS, rounds.nextRound(done))).size();
      }
      return cell(secondsSince(start), (double) done / STEPS);
    }
  }

  private static String solveDense(Size size) {
    Scenario scenario = new Size(size.dimension, PairBatch.CAPACITY).scenario();
    Model model = Rewritten.asDense(scenario.model());
    PairStepper stepper = new PairStepper(model, Controllers.exact(model));
    PairBatch pairs = Shipped.pairs(scenario);
    pairs.size = 32;
    double start = CpuTime.seconds();
    int done = 0;
    while (secondsSince(start) < MOST_SECONDS) {
      stepper.control(pairs);
      done += pairs.size;
    }
    return cell(secondsSince(start), (double) done / STEPS / size.pairs);
  }

  private static String cell(double seconds, double share) {
    String format = seconds / share >= 100 ? "%,.0f" : "%.3g";
    return String.format(Locale.ROOT, format, seconds / share) + (share == 1 ? "" : "\\*");
  }

  private static void printRow(String name, List<String> cells) {
    System.out.println("| " + name + " | " + String.join(" | ", cells) + " |");
  }

  private static double secondsSince(double start) {
    return CpuTime.seconds() - start;
  }
}
