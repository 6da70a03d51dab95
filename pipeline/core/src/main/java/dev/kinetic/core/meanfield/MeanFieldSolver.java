package dev.kinetic.core.meanfield;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.formula.PopulationTerms;
import dev.kinetic.core.pairing.TimeGrid;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Solves ∂ₜf + ∂ₓ[(P[f] + actuation·u)·f] = ½·∂ₓₓ(noise²·f) for a first-order problem in one
 * dimension, where P[f] is the pair's drift and force averaged over partners. The scheme is
 * semi-Lagrangian, conservative and of first order, and it is stable at any time step. For use by
 * one thread.
 */
public final class MeanFieldSolver {
  private static final int MOST_SWEEPS = 1000;
  private static final int MOST_SWEEPS_A_WINDOW = 100;

  /** Under noise, mass in this share of the range next to an open end counts as held back. */
  private static final double FRINGE = 0.02;

  /** Sees every step from 0 to the last. The arrays, by node, are reused after the call. */
  @FunctionalInterface
  public interface Observer {
    void observe(Statistics statistics, double[] masses, double[] control);
  }

  /**
   * The density at the start of a step.
   *
   * @param cost the running cost summed over the earlier steps, times their lengths; the last step
   *     adds the terminal cost
   * @param controlledShare the mass whose control is not zero
   * @param observables in the order of the problem's names
   */
  public record Statistics(
      int step,
      double time,
      double mean,
      double variance,
      double runningCost,
      double cost,
      double controlledShare,
      List<Double> observables) {}

  /**
   * How a solution ended.
   *
   * @param heldBack the largest share of the mass that the grid's open ends stopped in one step
   * @param optimalityGap the largest share of its cost that an optimal plan could still save to
   *     first order, or 0 for a feedback law
   */
  public record Outcome(
      double cost, List<Double> observables, double heldBack, double optimalityGap) {}

  /** Writes the control at each node, and returns the optimality gap. */
  @FunctionalInterface
  private interface ControlField {
    double control(int step, double[] masses, double[] out);
  }

  private final Problem problem;
  private final Grid grid;
  private final TimeGrid time;
  private final double[] initial;
  private final NodeTerms terms;
  private final NodeTerms observedTerms;
  private final DensityCost cost;
  private final Flow flow;
  private final List<Field> observed;

  /** A solver from these masses at the nodes, which sum to 1. */
  public MeanFieldSolver(Problem problem, Grid grid, TimeGrid time, double[] initialMasses) {
    Optional<String> obstacle = MeanFieldLimits.obstacle(problem, time, grid.cells());
    if (obstacle.isPresent()) {
      throw new InputException("the mean-field solver " + obstacle.get());
    }
    if (initialMasses.length != grid.nodes()) {
      throw new InputException(
          initialMasses.length + " masses do not fit a grid of " + grid.nodes() + " nodes");
    }
    this.problem = problem;
    this.grid = grid;
    this.time = time;
    initial = initialMasses.clone();
    grid.joinEnds(initial);
    terms = new NodeTerms(grid, time, problem.populationTerms());
    cost = new DensityCost(problem.objective(), terms);
    flow = new Flow(problem, terms);
    AgentFormulas means = problem.observableFormulas().terms();
    observedTerms = new NodeTerms(grid, time, means.populationTerms());
    observed =
        IntStream.range(0, means.size()).mapToObj(k -> Field.of(observedTerms, means, k)).toList();
  }

  /** The standard deviation that the strongest noise on the grid would add up to by the end. */
  public double noiseReach() {
    terms.find(0, initial);
    return flow.noiseReach(initial);
  }

  /** Follows u(t, x) = ∫ u(t, x, x*)·f(t, x*) dx*: a controller, averaged over partners. */
  public Outcome feedback(Controller controller, Observer observer) {
    PairStepper stepper = new PairStepper(problem, controller);
    PopulationTerms needed = problem.populationTerms().and(controller.populationTerms());
    NodeTerms seen = new NodeTerms(grid, time, needed);
    NodePairs law =
        new NodePairs(
            seen,
            pairs -> {
              stepper.control(pairs);
              return pairs.controlA[0];
            });
    boolean changes = problem.actuation().seesTime() || !needed.isEmpty();
    Field controls =
        controller.newKernel().seesPartner()
            ? new PairTable(law, changes ? n -> n : law.findEqualSteps())
            : new NodeTable(law, step -> step);
    return follow(
        (step, masses, out) -> {
          seen.find(step, masses);
          controls.addMean(step, masses, out);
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
          }
          return gap;
        },
        observer);
  }

  /**
   * At every step, applies the first control of the best plan for the next {@code window}. Under a
   * terminal cost, a window ends with the last step at the latest, and pays that cost if it does.
   */
  public Outcome recedingHorizon(double window, Observer observer) {
    int most = MeanFieldLimits.longestPlan(grid.cells());
    boolean ends = problem.objective().terminal().size() > 0;
    int[] lengths = new int[time.steps() + 1];
    for (int step = 0; step < lengths.length; step++) {
      int within = MeanFieldLimits.stepsWithin(time, window, step, most);
      lengths[step] = ends ? Math.min(within, time.steps() - step) : within;
    }
    OptimalitySystem system = newSystem(Arrays.stream(lengths).max().orElseThrow());
    return follow(
        (step, masses, out) -> {
          if (lengths[step] == 0) {
            return 0;
          }
          double gap = system.solve(step, lengths[step], masses, MOST_SWEEPS_A_WINDOW);
          system.control(0, out);
          return gap;
        },
        observer);
  }

  private OptimalitySystem newSystem(int steps) {
    MeanFieldLimits.requirePlannable(problem);
    MeanFieldLimits.requireRoom(grid.cells(), steps);
    terms.stepsOfARun = steps;
    return new OptimalitySystem(grid, time, cost, flow, new Choices(problem, grid), steps);
  }

  private Outcome follow(ControlField field, Observer observer) {
    double[] times = time.times();
    double[] masses = initial.clone();
    double[] control = new double[masses.length];
    double total = 0;
    double heldBack = 0;
    double gap = 0;
    for (int step = 0; ; step++) {
      Arrays.fill(control, 0);
      terms.find(step, masses);
      gap = Math.max(gap, field.control(step, masses, control));
      Statistics now = measure(step, times[step], masses, control, total);
      observer.observe(now, masses, control);
      if (step == time.steps()) {
        return new Outcome(now.cost(), now.observables(), heldBack, gap);
      }
      total += time.dt(step) * now.runningCost();
      heldBack = Math.max(heldBack, advance(step, masses, control));
    }
  }

  private Statistics measure(int step, double at, double[] masses, double[] u, double costSoFar) {
    double running = cost.running(step, masses, u);
    if (!Double.isFinite(running)) {
      throw new InputException("the mean-field control is not finite at step " + step);
    }
    double mean = cost.mean(masses);
    observedTerms.find(step, masses);
    double[] means =
        observed.stream().mapToDouble(term -> cost.total(term, step, masses)).toArray();
    return new Statistics(
        step,
        at,
        mean,
        cost.secondMoment(masses, mean),
        running,
        costSoFar + cost.terminal(step, masses),
        IntStream.range(0, u.length).filter(i -> u[i] != 0).mapToDouble(i -> masses[i]).sum(),
        problem.observableFormulas().at(at, means));
  }

  /** Moves the masses one step, and returns the share that the grid's open ends held back. */
  private double advance(int step, double[] masses, double[] control) {
    double[] landings = new double[masses.length];
    double[] actuation = new double[masses.length];
    flow.drift(step, masses, landings);
    flow.actuation(step, masses, actuation);
    double slack = slackAtOpenEnds();
    double heldBack = 0;
    for (int i = 0; i < masses.length; i++) {
      landings[i] = grid.node(i) + time.dt(step) * (landings[i] + actuation[i] * control[i]);
      heldBack += grid.beyondOpenEnd(landings[i]) > slack ? masses[i] : 0;
    }
    flow.move(step, masses.clone(), landings, masses);
    return heldBack;
  }

  private double slackAtOpenEnds() {
    if (problem.hasNoise()) {
      return -FRINGE * grid.range().length();
    }
    // A plan never aims past an end. It stops on it, which is right only if the target is there.
    return (MeanFieldLimits.hasOwnCosts(problem) ? -1e-6 : 1e-6) * grid.spacing();
  }
}
