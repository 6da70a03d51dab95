package dev.kinetic.core.meanfield;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.pairing.TimeGrid;
import java.util.Arrays;

/**
 * Solves ∂ₜf + ∂ₓ[(P[f] + u)·f] = 0 for a first-order model in one dimension, where P[f] is the
 * pair's drift averaged over partners. The scheme is semi-Lagrangian, conservative and of first
 * order, and it is stable at any time step. For use by one thread.
 */
public final class MeanFieldSolver {
  /** The most steps times nodes that an optimal plan may span; each takes 48 bytes. */
  private static final long MAX_PLAN_SIZE = 10_000_000;

  private static final int MOST_SWEEPS = 1000;
  private static final int MOST_SWEEPS_A_WINDOW = 100;

  /** Sees every step from 0 to the last. The arrays, by node, are reused after the call. */
  @FunctionalInterface
  public interface Observer {
    void observe(Statistics statistics, double[] masses, double[] control);
  }

  /**
   * The density at the start of a step.
   *
   * @param cost the running cost summed over the earlier steps, times their lengths
   */
  public record Statistics(
      int step, double time, double mean, double variance, double runningCost, double cost) {}

  /**
   * How a solution ended.
   *
   * @param heldBack the largest share of the mass that the ends of the grid stopped in one step
   * @param optimalityGap the largest share of its cost that an optimal plan could still save to
   *     first order, or 0 for a feedback law
   */
  public record Outcome(double cost, double heldBack, double optimalityGap) {}

  /** Writes the control at each node, and returns the optimality gap. */
  @FunctionalInterface
  private interface ControlField {
    double control(int step, double[] masses, double[] out);
  }

  private final Model model;
  private final Grid grid;
  private final TimeGrid time;
  private final double[] initial;
  private final DensityCost cost;
  private final PairTable drift;

  /** A solver from these masses at the nodes, which sum to 1. */
  public MeanFieldSolver(Model model, Grid grid, TimeGrid time, double[] initialMasses) {
    if (model.shape().width() != 1) {
      throw new InputException("the mean-field solver needs a first-order model in one dimension");
    }
    if (initialMasses.length != grid.nodes()) {
      throw new InputException(
          initialMasses.length + " masses do not fit a grid of " + grid.nodes() + " nodes");
    }
    this.model = model;
    this.grid = grid;
    this.time = time;
    initial = initialMasses.clone();
    cost = new DensityCost(model.cost(), grid);
    drift = new PairTable(grid, time.strength(0), new PairDrift(model));
  }

  /** Follows u(t, x) = ∫ u(x, x*)·f(t, x*) dx*: a pair's controller, averaged over partners. */
  public Outcome feedback(Controller controller, Observer observer) {
    PairStepper stepper = new PairStepper(model, controller);
    PairTable controls =
        new PairTable(
            grid,
            time.strength(0),
            pairs -> {
              stepper.control(pairs);
              return pairs.controlA[0];
            });
    return follow(
        (step, masses, out) -> {
          controls.setStrength(time.strength(step));
          controls.average(masses, out);
          return 0;
        },
        observer);
  }

  /** Follows the control with the least cost over all the steps. */
  public Outcome optimal(Observer observer) {
    OptimalitySystem system = newSystem(time.steps());
    double gap = system.solve(0, time.steps(), initial, MOST_SWEEPS);
    return follow(
        (step, masses, out) -> {
          if (step < time.steps()) {
            system.control(step, out);
          } else {
            Arrays.fill(out, 0);
          }
          return gap;
        },
        observer);
  }

  /** At every step, applies the first control of the best plan for the next {@code window}. */
  public Outcome recedingHorizon(double window, Observer observer) {
    int[] lengths = new int[time.steps() + 1];
    Arrays.setAll(lengths, step -> stepsWithin(window, step));
    OptimalitySystem system = newSystem(Arrays.stream(lengths).max().orElseThrow());
    return follow(
        (step, masses, out) -> {
          double gap = system.solve(step, lengths[step], masses, MOST_SWEEPS_A_WINDOW);
          system.control(0, out);
          return gap;
        },
        observer);
  }

  // A control pays off only in the step after it, so a window of one step would never steer.
  private int stepsWithin(double window, int first) {
    int steps = 0;
    double covered = 0;
    while (steps < 2 || covered + time.dt(first + steps) / 2 < window) {
      covered += time.dt(first + steps);
      requireRoomFor(++steps);
    }
    return steps;
  }

  private OptimalitySystem newSystem(int steps) {
    requireRoomFor(steps);
    return new OptimalitySystem(grid, time, cost, drift, steps);
  }

  private void requireRoomFor(int steps) {
    if ((long) steps * grid.nodes() > MAX_PLAN_SIZE) {
      throw new InputException(
          "an optimal control on %s cells can look at most %s steps ahead; lower mean-field.cells"
                  .formatted(grid.cells(), MAX_PLAN_SIZE / grid.nodes())
              + " or mean-field.window, or leave it out of mean-field.controllers");
    }
  }

  private Outcome follow(ControlField field, Observer observer) {
    double[] times = time.times();
    double[] masses = initial.clone();
    double[] control = new double[masses.length];
    double total = 0;
    double heldBack = 0;
    double gap = 0;
    for (int step = 0; ; step++) {
      gap = Math.max(gap, field.control(step, masses, control));
      double running = cost.running(masses, control);
      if (!Double.isFinite(running)) {
        throw new InputException("the mean-field control is not finite at step " + step);
      }
      double mean = cost.mean(masses);
      double variance = cost.meanSquaredDistance(masses, mean);
      observer.observe(
          new Statistics(step, times[step], mean, variance, running, total), masses, control);
      if (step == time.steps()) {
        return new Outcome(total, heldBack, gap);
      }
      total += time.dt(step) * running;
      heldBack = Math.max(heldBack, advance(masses, control, time.dt(step)));
    }
  }

  /** Moves the masses one step, and returns the share that would have left the grid. */
  private double advance(double[] masses, double[] control, double dt) {
    double[] landings = new double[masses.length];
    drift.average(masses, landings);
    double heldBack = 0;
    for (int i = 0; i < masses.length; i++) {
      landings[i] = grid.node(i) + dt * (landings[i] + control[i]);
      if (Math.abs(landings[i] - grid.clamp(landings[i])) > 1e-6 * grid.spacing()) {
        heldBack += masses[i];
      }
    }
    grid.transport(masses.clone(), landings, masses);
    return heldBack;
  }
}
