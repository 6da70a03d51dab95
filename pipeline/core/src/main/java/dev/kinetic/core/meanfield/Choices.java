package dev.kinetic.core.meanfield;

import dev.kinetic.core.problem.Objective;
import dev.kinetic.core.problem.Problem;

/**
 * What a plan chooses for each node in one step, and how it does better. For use by one thread.
 *
 * <p>Where a control can reach any point at a smooth price, the choice is the <em>landing</em>: a
 * change in the others' pull then leaves the agent on the node where the value bends. Under a
 * limit, an l1 price or an actuation, a landing could get out of reach, so it is the control.
 */
final class Choices {
  /** Below this, an actuation moves nothing in double precision. */
  private static final double IDLE = 1e-30;

  private final Objective objective;
  private final Grid grid;
  private final boolean choosesLandings;
  private final double[] x;
  private final BestLanding bestLanding;
  private double[] drift;
  private double dt;

  /** By node, for the step that was last read. The caller fills the actuation first. */
  final double[] actuation;

  final double[] landings;
  final double[] control;

  Choices(Problem problem, Grid grid) {
    this.grid = grid;
    objective = problem.objective();
    choosesLandings =
        problem.actuation().size() == 0
            && objective.l1() == 0
            && Double.isInfinite(objective.limit());
    x = grid.coordinates();
    bestLanding = new BestLanding(grid);
    drift = new double[x.length];
    actuation = new double[x.length];
    landings = new double[x.length];
    control = new double[x.length];
  }

  /** Writes the choices that leave the agents to their drift. */
  void rest(double dt, double[] drift, double[] chosen) {
    for (int i = 0; i < x.length; i++) {
      double free = x[i] + dt * drift[i];
      chosen[i] = !choosesLandings ? 0 : grid.isBounded() ? free : grid.clamp(free);
    }
  }

  /** Works out the landings and the control of a step's choices. */
  void read(double dt, double[] drift, double[] chosen) {
    this.dt = dt;
    this.drift = drift;
    double rate = 1 / dt;
    for (int i = 0; i < x.length; i++) {
      if (choosesLandings) {
        landings[i] = chosen[i];
        control[i] = (chosen[i] - x[i]) * rate - drift[i];
      } else {
        control[i] = Math.abs(actuation[i]) < IDLE ? 0 : chosen[i];
        landings[i] = x[i] + dt * drift[i] + dt * actuation[i] * control[i];
      }
    }
  }

  /**
   * Follows {@link #read}, and finds each node's best choice.
   *
   * @param landed the value of landing at each node
   * @param damping a penalty on moving a landing, as a multiple of the control's weight
   * @param value gains the cost to go of the best choices
   * @return what the best choices save, to first order
   */
  double improve(double[] masses, double[] landed, double damping, double[] best, double[] value) {
    prepare(landed, damping);
    // The control's square and the penalty add up to one square, whose centre lies between theirs.
    double pull = damping / (1 + damping);
    double saving = 0;
    for (int i = 0; i < x.length; i++) {
      double free = x[i] + dt * drift[i];
      double gain = Math.abs(actuation[i]);
      if (gain < IDLE) {
        best[i] = 0;
        value[i] += grid.interpolate(landed, free);
        continue;
      }
      double stiffness = stiffness(gain);
      double toll = objective.l1() / gain;
      double centre = free + pull * (landings[i] - free);
      double radius = dt * gain * objective.limit();
      double y = bestLanding.find(centre, stiffness * (1 + damping), free, toll, radius);
      double toGo = price(y - free, stiffness, toll) + bestLanding.valueAtBest();
      best[i] = choosesLandings ? y : withinLimit((y - free) / (dt * actuation[i]));
      value[i] += toGo;
      if (masses[i] > Field.NEGLIGIBLE_MASS) {
        double effort = price(landings[i] - free, stiffness, toll);
        saving += masses[i] * (effort + grid.interpolate(landed, landings[i]) - toGo);
      }
    }
    return saving;
  }

  /** Follows {@link #read}, and writes the derivative of the cost by each node's drift. */
  void costByDrift(double[] masses, double[] landed, double[] out) {
    double factor = -2 * dt * objective.controlWeight();
    for (int i = 0; i < x.length; i++) {
      if (masses[i] <= Field.NEGLIGIBLE_MASS) {
        out[i] = 0;
      } else if (choosesLandings) {
        out[i] = factor * masses[i] * control[i];
      } else {
        out[i] = dt * masses[i] * slope(landed, landings[i]);
      }
    }
  }

  /**
   * Over one cell: the slope at the very landing jumps at nodes, and takes three times the sweeps.
   */
  private double slope(double[] values, double y) {
    double half = grid.spacing() / 2;
    return (grid.interpolate(values, y + half) - grid.interpolate(values, y - half)) / (2 * half);
  }

  private void prepare(double[] landed, double damping) {
    double weakest = Double.POSITIVE_INFINITY;
    double strongest = IDLE;
    for (double each : actuation) {
      weakest = Math.min(weakest, Math.max(IDLE, Math.abs(each)));
      strongest = Math.max(strongest, Math.abs(each));
    }
    double softest = stiffness(strongest) * (1 + damping);
    double deadZone = objective.l1() / strongest / (2 * softest);
    bestLanding.prepare(landed, softest, stiffness(weakest) * (1 + damping), deadZone);
  }

  /** Δt·weight·u² as a multiple of the squared distance that u moves an agent. */
  private double stiffness(double gain) {
    return objective.controlWeight() / (dt * gain * gain);
  }

  private static double price(double distance, double stiffness, double toll) {
    return stiffness * distance * distance + toll * Math.abs(distance);
  }

  private double withinLimit(double u) {
    return Math.max(-objective.limit(), Math.min(objective.limit(), u));
  }
}
