package dev.kinetic.core.meanfield;

import dev.kinetic.core.pairing.TimeGrid;
import java.util.Arrays;

/**
 * The forward-backward system of the discrete mean-field control problem, over a run of steps.
 *
 * <p>The unknown is a <em>plan</em>: the point yₙ(i) at which the mass of node i lands in step n.
 * Its control is u = (y − x)/Δt − drift. The forward sweep transports the masses m. The backward
 * sweep is the exact adjoint of that scheme, with ψ = 0 at the end and D the pair's drift:
 *
 * <pre>
 * ψₙ(j) = Δt·(xⱼ − target)² + min over y of [Δt·weight·u² + ψₙ₊₁(y)] − 2·Δt·weight·Σᵢ mᵢ·uᵢ·D(i, j)
 * </pre>
 *
 * The last term is what mass at j costs the others, who must steer against its pull. The minimisers
 * are the next plan, until it is their fixed point. Strong interaction makes that overshoot, so a
 * plan that costs more is dropped, and the next sweep adds a penalty on moving the landings.
 */
final class OptimalitySystem {
  private static final double TOLERANCE = 1e-8;
  private static final double LEAST_DAMPING = 0.25;
  private static final double MOST_DAMPING = 1e6;

  private final Grid grid;
  private final TimeGrid time;
  private final DensityCost cost;
  private final PairTable drift;
  private final double[][] driftByAgent;
  private final double[] x;
  private final BestLanding bestLanding;
  private final double[] control;
  private double[] value;
  private double[] nextValue;
  private Plan plan;
  private Plan trial;
  private int firstStep;
  private int length;

  /** A system for runs of up to {@code capacity} steps. */
  OptimalitySystem(Grid grid, TimeGrid time, DensityCost cost, PairTable drift, int capacity) {
    this.grid = grid;
    this.time = time;
    this.cost = cost;
    this.drift = drift;
    driftByAgent = drift.rows();
    x = grid.coordinates();
    bestLanding = new BestLanding(grid);
    control = new double[x.length];
    value = new double[x.length];
    nextValue = new double[x.length];
    plan = new Plan(capacity, x.length);
    trial = new Plan(capacity, x.length);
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
    System.arraycopy(masses, 0, plan.masses[0], 0, x.length);
    System.arraycopy(masses, 0, trial.masses[0], 0, x.length);
    sweepForward(plan, planned);
    // The grid cannot tell costs apart that lie under that of being one cell off the target.
    double resolution = grid.spacing() * grid.spacing() * length * time.dt(firstStep);
    double damping = 0;
    for (int sweep = 1; ; sweep++) {
      double gap = (1 + damping) * sweepBackward(damping) / (plan.cost + resolution);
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
    findControl(plan, offset, out);
  }

  /** Transports the masses along a plan. Past its first {@code planned} steps they only drift. */
  private void sweepForward(Plan of, int planned) {
    of.cost = 0;
    for (int n = 0; n < length; n++) {
      double dt = time.dt(firstStep + n);
      drift.average(of.masses[n], of.drifts[n]);
      if (n >= planned) {
        for (int i = 0; i < x.length; i++) {
          of.landings[n][i] = grid.clamp(x[i] + dt * of.drifts[n][i]);
        }
      }
      findControl(of, n, control);
      of.cost += dt * cost.running(of.masses[n], control);
      grid.transport(of.masses[n], of.landings[n], of.masses[n + 1]);
    }
  }

  /** Makes the minimisers the trial, and returns what it saves over the plan to first order. */
  private double sweepBackward(double damping) {
    Arrays.fill(value, 0);
    double saving = 0;
    for (int n = length - 1; n >= 0; n--) {
      double[] spare = nextValue;
      nextValue = value;
      value = spare;
      findControl(plan, n, control);
      saving += minimiseHamiltonian(n, damping);
      addCostToOthers(n);
    }
    return saving;
  }

  private double minimiseHamiltonian(int n, double damping) {
    double dt = time.dt(firstStep + n);
    double[] masses = plan.masses[n];
    double target = cost.target(masses);
    double stiffness = cost.controlWeight() / dt;
    // The control's cost and the penalty are two squares, which add up to one between them.
    double pull = damping / (1 + damping);
    bestLanding.prepare(nextValue, stiffness * (1 + damping));
    double saving = 0;
    for (int i = 0; i < x.length; i++) {
      double free = x[i] + dt * plan.drifts[n][i];
      double planned = plan.landings[n][i];
      double best = bestLanding.find(free + pull * (planned - free));
      double toGo = stiffness * (best - free) * (best - free) + bestLanding.valueAtBest();
      trial.landings[n][i] = best;
      value[i] = dt * (x[i] - target) * (x[i] - target) + toGo;
      if (masses[i] > PairTable.NEGLIGIBLE_MASS) {
        double effort = stiffness * (planned - free) * (planned - free);
        saving += masses[i] * (effort + grid.interpolate(nextValue, planned) - toGo);
      }
    }
    return saving;
  }

  private void addCostToOthers(int n) {
    double factor = -2 * time.dt(firstStep + n) * cost.controlWeight();
    double[] masses = plan.masses[n];
    for (int i = 0; i < x.length; i++) {
      if (masses[i] > PairTable.NEGLIGIBLE_MASS) {
        PairTable.addScaled(value, factor * masses[i] * control[i], driftByAgent[i]);
      }
    }
  }

  private void findControl(Plan of, int n, double[] out) {
    double rate = 1 / time.dt(firstStep + n);
    double[] landings = of.landings[n];
    double[] drifts = of.drifts[n];
    for (int i = 0; i < x.length; i++) {
      out[i] = (landings[i] - x[i]) * rate - drifts[i];
    }
  }

  /** Landings by step and node, with what the forward sweep made of them. */
  private static final class Plan {
    final double[][] landings;
    final double[][] masses;
    final double[][] drifts;
    double cost;

    Plan(int steps, int nodes) {
      landings = new double[steps][nodes];
      masses = new double[steps + 1][nodes];
      drifts = new double[steps][nodes];
    }
  }
}
