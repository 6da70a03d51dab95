package dev.kinetic.core.meanfield;

import dev.kinetic.core.pairing.TimeGrid;

/**
 * The forward-backward system of the discrete mean-field control problem, over a run of steps.
 *
 * <p>The unknown is a <em>plan</em>: the {@link Choices} of every node in every step. The forward
 * sweep transports the masses m. The backward sweep is the adjoint of that scheme. It starts from
 * the terminal cost, and with y the landing under u, and E the mean over the noise,
 *
 * <pre>
 * ψₙ(j) = Δt·∂running/∂mⱼ + min over u of [Δt·price(u) + E ψₙ₊₁(y)] + Σᵢ ∂cost/∂driftᵢ·drift(i, j)
 * </pre>
 *
 * The last term is what mass at j costs the others by its pull. The minimisers are the next plan,
 * until it is their fixed point. Strong interaction makes that overshoot, so a plan that costs more
 * is dropped, and the next sweep adds a penalty on moving the landings.
 */
final class OptimalitySystem {
  private static final double TOLERANCE = 1e-8;
  private static final double LEAST_DAMPING = 0.25;
  private static final double MOST_DAMPING = 1e6;

  private final TimeGrid time;
  private final DensityCost cost;
  private final Flow flow;
  private final Choices choices;
  private final double[] byDrift;
  private double[] value;
  private double[] landed;
  private Plan plan;
  private Plan trial;
  private int firstStep;
  private int length;

  /** A system for runs of up to {@code capacity} steps. */
  OptimalitySystem(
      Grid grid, TimeGrid time, DensityCost cost, Flow flow, Choices choices, int capacity) {
    this.time = time;
    this.cost = cost;
    this.flow = flow;
    this.choices = choices;

    byDrift = new double[grid.nodes()];
    value = new double[grid.nodes()];
    landed = new double[grid.nodes()];
    plan = new Plan(capacity, grid.nodes());
    trial = new Plan(capacity, grid.nodes());
  }

  /**
   * Finds the best plan from these masses, starting from the last plan where there is one.
   *
   * @return the share of the cost that the agents could still save by the adjoint's advice, which
   *     is zero at the optimum
   */
  double solve(int firstStep, int length, double[] masses, int mostSweeps) {
    int planned = Math.min(this.length, length);
    this.firstStep = firstStep;
    this.length = length;
    System.arraycopy(masses, 0, plan.masses[0], 0, masses.length);
    System.arraycopy(masses, 0, trial.masses[0], 0, masses.length);
    sweepForward(plan, planned);
    double resolution = cost.resolution(length * time.dt(firstStep));
    double damping = 0;
    for (int sweep = 1; ; sweep++) {
      double gap = (1 + damping) * sweepBackward(damping) / (Math.abs(plan.cost) + resolution);
      if (gap <= TOLERANCE || sweep == mostSweeps || damping > MOST_DAMPING) {
        return gap;
      }
      sweepForward(trial, length);
      if (trial.cost < plan.cost) {
        Plan better = trial;
        trial = plan;
        plan = better;
        damping /= 2;
      } else {
        damping = Math.max(LEAST_DAMPING, 4 * damping);
      }
    }
  }

  /** Writes the plan's control, so many steps after its first. */
  void control(int offset, double[] out) {
    read(plan, offset);
    System.arraycopy(choices.control, 0, out, 0, out.length);
  }

  /** Transports the masses along a plan. Past its first {@code planned} steps they only drift. */
  private void sweepForward(Plan of, int planned) {
    of.cost = 0;
    for (int n = 0; n < length; n++) {
      int step = firstStep + n;
      flow.drift(step, of.masses[n], of.drifts[n]);
      if (n >= planned) {
        choices.rest(time.dt(step), of.drifts[n], of.chosen[n]);
      }
      read(of, n);
      of.cost += time.dt(step) * cost.running(step, of.masses[n], choices.control);
      flow.move(step, of.masses[n], choices.landings, of.masses[n + 1]);
    }
    of.cost += cost.terminal(firstStep + length, of.masses[length]);
  }

  /** Makes the minimisers the trial, and returns what it saves over the plan to first order. */
  private double sweepBackward(double damping) {
    cost.terminalByMass(firstStep + length, plan.masses[length], value);
    double saving = 0;
    for (int n = length - 1; n >= 0; n--) {
      int step = firstStep + n;
      double[] masses = plan.masses[n];
      double[] spare = landed;
      landed = value;
      value = spare;
      read(plan, n);
      flow.pullBack(step, masses, landed);
      cost.runningByMass(step, masses, value);
      saving += choices.improve(masses, landed, damping, trial.chosen[n], value);
      choices.costByDrift(masses, landed, byDrift);
      flow.addInfluence(step, masses, choices.landings, byDrift, value);
    }
    return saving;
  }

  private void read(Plan of, int n) {
    flow.actuation(firstStep + n, of.masses[n], choices.actuation);
    choices.read(time.dt(firstStep + n), of.drifts[n], of.chosen[n]);
  }

  /** Choices by step and node, with what the forward sweep made of them. */
  private static final class Plan {
    final double[][] chosen;
    final double[][] masses;
    final double[][] drifts;
    double cost;

    Plan(int steps, int nodes) {
      chosen = new double[steps][nodes];
      masses = new double[steps + 1][nodes];
      drifts = new double[steps][nodes];
    }
  }
}
