package dev.kinetic.core.meanfield;

import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Objective;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An {@link Objective} summed over masses on a grid, and its derivative by each node's mass. */
final class DensityCost {
  private final Objective objective;
  private final TimeGrid time;
  private final double[] times;
  private final double[] x;
  private final double spacing;
  private final @Nullable Field running;
  private final @Nullable Field terminal;
  private final double[] scratch;

  DensityCost(Objective objective, NodeTerms nodes) {
    this.objective = objective;
    time = nodes.time;
    times = time.times();
    x = nodes.grid.coordinates();
    spacing = nodes.grid.spacing();
    running = fieldOf(objective.running(), nodes);
    terminal = fieldOf(objective.terminal(), nodes);
    scratch = new double[x.length];
  }

  /** The grid cannot tell costs apart under this: the price of crossing one cell in that time. */
  double resolution(double duration) {
    return objective.controlWeight() * spacing * spacing / duration;
  }

  double mean(double[] masses) {
    return integral(masses, x);
  }

  double secondMoment(double[] masses, double centre) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += masses[i] * (x[i] - centre) * (x[i] - centre);
    }
    return sum;
  }

  /** The running cost, with the price of the control. */
  double running(int step, double[] masses, double[] control) {
    double squares = 0;
    double lengths = 0;
    for (int i = 0; i < x.length; i++) {
      squares += masses[i] * control[i] * control[i];
      lengths += masses[i] * Math.abs(control[i]);
    }
    double ofState =
        running == null ? secondMoment(masses, goal(step, masses)) : total(running, step, masses);
    return ofState + objective.controlWeight() * squares + objective.l1() * lengths;
  }

  /** What the masses pay for being those of a step: nothing, unless it is the last. */
  double terminal(int step, double[] masses) {
    return terminal == null || step != time.steps() ? 0 : total(terminal, step, masses);
  }

  /** Writes the derivative of Δt times the running cost, without the control's price. */
  void runningByMass(int step, double[] masses, double[] out) {
    double dt = time.dt(step);
    if (running == null) {
      double goal = goal(step, masses);
      Arrays.setAll(out, i -> dt * (x[i] - goal) * (x[i] - goal));
    } else {
      byMass(running, step, masses, scratch);
      Arrays.setAll(out, i -> dt * scratch[i]);
    }
  }

  /** Writes the derivative of {@link #terminal}. */
  void terminalByMass(int step, double[] masses, double[] out) {
    Arrays.fill(out, 0);
    if (terminal != null && step == time.steps()) {
      byMass(terminal, step, masses, out);
    }
  }

  /** The mean of a quantity over all agents and their partners. */
  double total(Field field, int step, double[] masses) {
    Arrays.fill(scratch, 0);
    field.addMean(step, masses, scratch);
    return integral(masses, scratch);
  }

  /** The population's goal is that of two agents at its mean. */
  private double goal(int step, double[] masses) {
    double mean = mean(masses);
    return objective.at(times[Math.min(step, time.steps())]).goal(0, mean, mean);
  }

  // An observable may be undefined where there is no mass.
  static double integral(double[] masses, double[] values) {
    double sum = 0;
    for (int i = 0; i < masses.length; i++) {
      sum += masses[i] == 0 ? 0 : masses[i] * values[i];
    }
    return sum;
  }

  /** Mass pays as an agent, and makes others pay as their partner. */
  private static void byMass(Field field, int step, double[] masses, double[] out) {
    Arrays.fill(out, 0);
    field.addMean(step, masses, out);
    field.addInfluence(step, masses, out);
  }

  private static @Nullable Field fieldOf(AgentFormulas formula, NodeTerms nodes) {
    return formula.size() == 0 ? null : Field.of(nodes, formula, 0);
  }
}
