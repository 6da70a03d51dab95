package dev.kinetic.jobs.cli;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.ClosedLoop;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.stored.PopulationControl;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** The controls that {@code kinetic control} prints, of agents or pairs that come as columns. */
final class ColumnControls {
  private final ControllerOfRun run;
  private final Shape shape;
  private final PopulationControl population;

  ColumnControls(ControllerOfRun run) {
    this.run = run;
    shape = run.problem().shape();
    population = new PopulationControl(run.problem(), run.controller());
  }

  List<String> agentColumns() {
    return shape.rowNames();
  }

  /** The step and the time, the state as a closed loop takes it, and each agent's traits. */
  List<String> pairColumns() {
    List<String> names = new ArrayList<>(List.of("dt", "t"));
    names.addAll(shape.pairNames(""));
    for (String agent : List.of("_a", "_b")) {
      shape.traits().forEach(trait -> names.add(trait + agent));
    }
    return names;
  }

  /** The value of each column that may be left out. */
  Map<String, Double> defaults() {
    Map<String, Double> defaults = new LinkedHashMap<>();
    for (String agent : List.of("", "_a", "_b")) {
      run.problem().traitDefaults().forEach((trait, value) -> defaults.put(trait + agent, value));
    }
    return defaults;
  }

  /** A column for each axis. Without a time step, it is the run's at that time. */
  double[][] ofAgents(double time, OptionalDouble dt, double[][] columns) {
    return population.at(time, dt.orElseGet(() -> run.time().strengthAt(time)), columns);
  }

  /** The columns ua1.. and ub1... */
  double[][] ofPairs(double[][] columns, Consumer<String> warnings) {
    Controller.Kernel kernel = run.controller().newKernel();
    ControlCommand.requirePairsSuffice(
        run.problem(), run.name(), run.controller(), "policy(t, agents)");
    ClosedLoop loop = new ClosedLoop(run.problem(), () -> kernel);
    int traitsA = 2 + 2 * shape.width();
    int traitsB = traitsA + shape.traits().size();
    double[][] controls = new double[2 * shape.dimension()][columns[0].length];
    for (int pair = 0; pair < columns[0].length; pair++) {
      double[] row = row(columns, pair);
      loop.setTraits(
          Arrays.copyOfRange(row, traitsA, traitsB), Arrays.copyOfRange(row, traitsB, row.length));
      double[] control = loop.step(Arrays.copyOfRange(row, 2, traitsA), row[1], row[0]).control();
      for (int column = 0; column < control.length; column++) {
        controls[column][pair] = control[column];
      }
    }
    ControlCommand.warnOutOfRange(kernel, run.name(), warnings);
    return controls;
  }

  private double[] row(double[][] columns, int pair) {
    double[] row = new double[columns.length];
    for (int column = 0; column < row.length; column++) {
      row[column] = columns[column][pair];
      if (!Double.isFinite(row[column])) {
        throw new InputException(
            "pair " + pair + " has " + pairColumns().get(column) + " = " + row[column]);
      }
    }
    return row;
  }
}
