package dev.kinetic.core.pairing;

import dev.kinetic.core.control.GroupControl;
import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.KeyedNormals;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.CoefficientDrift;
import dev.kinetic.core.step.JavaStep;
import dev.kinetic.core.step.Lanes;
import dev.kinetic.core.step.Price;
import dev.kinetic.core.step.Ring;
import dev.kinetic.core.step.Step;
import dev.kinetic.core.step.Term;
import java.util.Arrays;

/**
 * One time step of the N-agent system, for a tile of neighbouring places of an island: whatever
 * sees the partner is averaged over all others. For use by one thread.
 */
final class AveragedStep {
  final GroupControl control;

  /** Shares its columns with the batch in which each agent is alone. */
  final Tile tile;

  private final TimeGrid time;
  private final Ring meetings;
  private final Step phases;
  private final Dynamics dynamics;
  private final Price price;
  private final KeyedNormals normals;
  private final Term drift;

  /** The controls and then the pushes of the whole island, by axis. Only a dense model has them. */
  private final double[][][] shared;

  private final double[][] u;
  private final double[] prices = new double[Tile.LANES];
  private final double[] densePrices = new double[Tile.LANES];
  private final double[] dt = new double[Tile.LANES];

  AveragedStep(SimulationPlan plan, Island island, double[][][] shared) {
    this.shared = shared;
    Problem problem = plan.problem();
    time = plan.time();
    meetings = new Ring(island);
    phases = new Step(problem, meetings, Tile.LANES);
    control = new GroupControl(plan.model(), plan.controller().newKernel(), meetings, phases);
    dynamics = plan.model().newDynamics();
    price = new Price(problem, Tile.LANES);
    normals = new KeyedNormals(plan.seed());
    drift =
        plan.model() instanceof IsotropicModel
            ? new CoefficientDrift(problem, phases.rates, this::freeze)
            : denseDrift(new JavaStep(plan.model()));
    u = new double[island.shape.dimension()][Tile.LANES];
    tile = new Tile(island.columns.length, 0);
    System.arraycopy(meetings.selves().pairs.a, 0, tile.columns, 0, tile.columns.length);
    tile.agents = meetings.selves().pairs.idA;
  }

  /** Reads the agents of some places into the tile. */
  void begin(int from, int to, int step, double now) {
    meetings.begin(from, to, now, time.dt(step));
    tile.size = meetings.selves().load(0).size;
    tile.tracked = null;
  }

  /** Under a dense model a partner's control counts too, so all must be found before any move. */
  void share(Lanes places) {
    control.find(u);
    for (int axis = 0; axis < u.length; axis++) {
      places.write(u[axis], shared[0][axis]);
      places.write(phases.push[axis], shared[1][axis]);
    }
  }

  /** Adds the tile's costs to the sums, and moves it unless the step is the last. */
  void run(int step, double[] sums) {
    boolean isLast = step == time.steps();
    if (shared.length == 0) {
      control.find(u);
    } else {
      for (int axis = 0; axis < u.length; axis++) {
        meetings.selves().gather(0, shared[0][axis], u[axis]);
      }
      phases.actuate(u);
    }
    Arrays.fill(prices, 0);
    if (!isLast) {
      phases.findRates(drift, phases.force, phases.noise, phases.running, phases.means);
    } else if (shared.length == 0) {
      phases.findRates(phases.terminal, phases.running, phases.means);
    } else {
      phases.findRates(drift, phases.terminal, phases.running, phases.means);
    }
    Encounter.addUp(phases, tile.size, isLast, sums);
    charge(tile.size, sums);
    if (!isLast) {
      Columns.fill(dt, time.dt(step));
      phases.move(tile.columns, dt, dt);
      phases.shake(tile.columns, tile.agents, normals, step, time.dt(step));
      phases.confine(tile.columns);
    }
  }

  /** An agent pays in the share of its meetings in which its control acts, as with one partner. */
  private void charge(int n, double[] sums) {
    sums[StepSums.CONTROLLED] += price.add(prices, u, n);
    if (!phases.actuation.isZero()) {
      Columns.multiply(prices, prices, phases.rates.acting, n);
    }
    sums[StepSums.EFFORT] += Columns.sum(prices, n);
  }

  private double[][] freeze(PairBatch pairs) {
    dynamics.freeze(pairs);
    return pairs.coefficientsA.columns;
  }

  /** Also finds the model's own price, of which each side of a pair pays half. */
  private Term denseDrift(JavaStep java) {
    return (pairs, among) -> {
      meetings.loadControls(shared[0]);
      dynamics.freeze(pairs);
      dynamics.effort(pairs, densePrices);
      double[] lanes = among.lanesFor(prices);
      Accumulate.scaled(lanes, 0.5, densePrices, pairs.size);
      among.collect(lanes, prices);
      java.addDrift(meetings, shared[1], phases.rates);
    };
  }
}
