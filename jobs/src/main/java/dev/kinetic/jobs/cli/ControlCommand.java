package dev.kinetic.jobs.cli;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.ControllerRegistry;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Times;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.stored.PopulationControl;
import dev.kinetic.jobs.scenario.Workflow;
import dev.kinetic.spark.input.AgentsFile;
import dev.kinetic.spark.input.PairsFile;
import dev.kinetic.spark.input.UserFile;
import dev.kinetic.spark.networks.StoredControllers;
import dev.kinetic.spark.settings.Initial;
import dev.kinetic.spark.settings.Scenario;
import dev.kinetic.spark.store.RunFolder;
import java.io.File;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "control",
    description = "Prints the controls of a population's agents, or of pairs, as CSV.")
final class ControlCommand extends Subcommand {
  private static final int MOST_STEPS = 1_000_000;

  @Mixin private ScenarioOptions options = new ScenarioOptions();

  @Option(
      names = "--pairs",
      paramLabel = "FILE",
      description =
          "A CSV file with dt, xa1.., xb1.., and va1.., vb1.. in second order. It may have the time t, and NAME_a and NAME_b for a trait.")
  private String pairsFile = "";

  @Option(
      names = "--agents",
      paramLabel = "FILE",
      description =
          "A population, in any form that --initial takes. Its means are those of its agents.")
  private String agentsFile = "";

  @Option(names = "--time", paramLabel = "T", description = "The time of --agents. Default: 0.")
  private @Nullable Double time;

  @Option(
      names = "--controller",
      paramLabel = "NAME",
      description =
          "none, exact (the default), a network trained in --out, or a name under controllers.")
  private String controllerName = ControllerRegistry.EXACT.name();

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Follows each pair in closed loop, and prints a row for every step.")
  private @Nullable Integer steps;

  @Override
  public void run() {
    checkOptions();
    Scenario scenario = agentsFile.isEmpty() ? options.scenario() : options.scenarioBesideAFile();
    scenario.warnings().forEach(this::warn);
    RunFolder folder = options.folder(scenario.name());
    String name =
        new Workflow(scenario, folder, options.sparkSettings()).controller(controllerName);
    Controller controller = StoredControllers.load(folder, scenario, name);
    if (agentsFile.isEmpty()) {
      printPairs(scenario.problem(), name, controller);
    } else {
      printAgents(scenario, folder, controller);
    }
  }

  private void checkOptions() {
    if (pairsFile.isEmpty() == agentsFile.isEmpty()) {
      throw new InputException("give either --agents FILE or --pairs FILE");
    }
    if (steps != null && pairsFile.isEmpty()) {
      throw new InputException(
          "--steps follows --pairs; to follow agents, simulate with --initial");
    }
    if (steps != null && (steps < 1 || steps > MOST_STEPS)) {
      throw new InputException("--steps must be from 1 to " + MOST_STEPS + ", not " + steps);
    }
    if (time != null && agentsFile.isEmpty()) {
      throw new InputException("--time is that of --agents; pairs have theirs in a column t");
    }
    if (time != null && !Double.isFinite(time)) {
      throw new InputException("--time must be finite, not " + time);
    }
  }

  private void printAgents(Scenario scenario, RunFolder folder, Controller controller) {
    AgentsFile agents =
        AgentsFile.read(folder.storage(), fileOfAgents(scenario), scenario.problem(), this::warn);
    double now = time == null ? 0 : time;
    double[][] u =
        new PopulationControl(scenario.problem(), controller)
            .at(now, scenario.simulation().time().strengthAt(now), agents.columns());
    StringBuilder text = new StringBuilder("id");
    for (int axis = 1; axis <= u.length; axis++) {
      text.append(",u").append(axis);
    }
    text.append('\n');
    for (int agent = 0; agent < agents.ids().size(); agent++) {
      text.append(asCell(agents.ids().get(agent)));
      for (double[] axis : u) {
        text.append(',').append(axis[agent]);
      }
      flushIfLong(text.append('\n'));
    }
    out().print(text);
  }

  /** The keys that say how to read a file describe the scenario's own, if it has one. */
  private Initial.File fileOfAgents(Scenario scenario) {
    if (scenario.simulation().initial() instanceof Initial.File own) {
      boolean isOwn =
          new File(own.path()).toURI().normalize().equals(new File(agentsFile).toURI().normalize());
      return isOwn ? own : new Initial.File(agentsFile);
    }
    return (Initial.File) options.file().startingFrom(agentsFile).scenario().simulation().initial();
  }

  private static String asCell(String id) {
    return id.matches("[^,\"\\r\\n]*") ? id : '"' + id.replace("\"", "\"\"") + '"';
  }

  private void flushIfLong(StringBuilder text) {
    if (text.length() > 1 << 20) {
      out().print(text);
      text.setLength(0);
    }
  }

  private void printPairs(Problem problem, String name, Controller controller) {
    requirePairsSuffice(problem, name, controller, "--agents FILE");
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
      flushIfLong(text);
    }
    out().print(text);
    warnOutOfRange(kernel, name, this::warn);
  }

  static void requirePairsSuffice(Problem problem, String name, Controller controller, String way) {
    if (!problem.populationTerms().and(controller.populationTerms()).isEmpty()) {
      throw new InputException(
          "one pair is too few for the mean or others in "
              + (problem.populationTerms().isEmpty()
                  ? "the controller " + name
                  : problem.keysThatSeePopulation())
              + "; give the whole population by "
              + way);
    }
  }

  static void warnOutOfRange(Controller.Kernel kernel, String name, Consumer<String> warnings) {
    if (kernel.pairsOutOfRange() > 0) {
      warnings.accept(
          kernel.pairsOutOfRange()
              + " rows lie outside the range that "
              + name
              + " was trained on");
    }
  }

  private String header(Shape shape) {

    StringJoiner names =
        steps == null
            ? new StringJoiner(",")
            : new StringJoiner(",", "pair,step,time,", ",running_cost,cost");
    shape.numbered("ua", "ub").forEach(names::add);
    shape.pairNames("next_").forEach(names::add);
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
