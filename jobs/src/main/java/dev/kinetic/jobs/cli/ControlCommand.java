package dev.kinetic.jobs.cli;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Times;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.jobs.scenario.Workflow;
import dev.kinetic.spark.input.PairsFile;
import dev.kinetic.spark.input.UserFile;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "control", description = "Prints the control and the next state of pairs, as CSV.")
final class ControlCommand extends Subcommand {
  private static final int MOST_STEPS = 1_000_000;

  @Mixin private ScenarioOptions options = new ScenarioOptions();

  @Option(
      names = "--pairs",
      required = true,
      paramLabel = "FILE",
      description =
          "A CSV file with dt, xa1.., xb1.., and va1.., vb1.. in second order. It may have the time t, and NAME_a and NAME_b for a trait.")
  private String pairsFile = "";

  @Option(
      names = "--controller",
      paramLabel = "NAME",
      description = "none, exact (the default), or a network trained in --out.")
  private String controllerName = ControllerRegistry.EXACT.name();

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Follows each pair in closed loop, and prints a row for every step.")
  private @Nullable Integer steps;

  @Override
  public void run() {
    if (steps != null && (steps < 1 || steps > MOST_STEPS)) {
      throw new InputException("--steps must be from 1 to " + MOST_STEPS + ", not " + steps);
    }
    Scenario scenario = options.scenario();
    Problem problem = scenario.problem();
    scenario.warnings().forEach(this::warn);
    RunFolder folder = options.folder(scenario.name());
    String name =
        new Workflow(scenario, folder, options.sparkSettings()).controller(controllerName);
    Controller controller = StoredControllers.load(folder, scenario, name);
    List<PairsFile.Pair> pairs = PairsFile.read(new UserFile(pairsFile), problem, this::warn);
    if (problem.hasNoise()) {
      warn("the next states leave model.noise out");
    }

    Controller.Kernel kernel = controller.newKernel();
    ClosedLoop loop = new ClosedLoop(problem, () -> kernel);
    StringBuilder text = new StringBuilder(header(problem.shape())).append('\n');
    for (int number = 1; number <= pairs.size(); number++) {
      PairsFile.Pair pair = pairs.get(number - 1);
      try {
        loop.setTraits(pair.traitsA(), pair.traitsB());
        int count = steps == null ? 1 : steps;
        append(text, number, pair, loop.follow(pair.state(), pair.time(), pair.dt(), count));
      } catch (InputException e) {
        throw new InputException(pairsFile + ", pair " + number + ": " + e.getMessage(), e);
      }
      if (text.length() > 1 << 20) {
        out().print(text);
        text.setLength(0);
      }
    }
    out().print(text);
    if (kernel.pairsOutOfRange() > 0) {
      warn(
          kernel.pairsOutOfRange()
              + " rows lie outside the range that "
              + name
              + " was trained on");
    }
  }

  private String header(Shape shape) {
    List<String> groups = new ArrayList<>(List.of("ua", "ub", "next_xa", "next_xb"));
    if (shape.order() == 2) {
      groups.addAll(List.of("next_va", "next_vb"));
    }
    StringJoiner names =
        steps == null
            ? new StringJoiner(",")
            : new StringJoiner(",", "pair,step,time,", ",running_cost,cost");
    for (String group : groups) {
      for (int axis = 1; axis <= shape.dimension(); axis++) {
        names.add(group + axis);
      }
    }
    return names.toString();
  }

  private void append(
      StringBuilder text, int number, PairsFile.Pair pair, List<ClosedLoop.Step> path) {
    double cost = 0;
    for (int index = 0; index < path.size(); index++) {
      ClosedLoop.Step step = path.get(index);
      cost += pair.dt() * step.runningCost();
      StringJoiner row =
          steps == null
              ? new StringJoiner(",")
              : new StringJoiner(
                  ",",
                  number + "," + index + "," + Times.after(pair.time(), index, pair.dt()) + ",",
                  "," + step.runningCost() + "," + cost);
      for (double[] values : List.of(step.control(), step.next())) {
        for (double value : values) {
          row.add(Double.toString(value));
        }
      }
      text.append(row).append('\n');
    }
  }
}
