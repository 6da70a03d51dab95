package dev.kinetic.core.pairing;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.formula.AgentFormulas;
import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.IsotropicDrift;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.KeyedNormals;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.step.JavaStep;
import dev.kinetic.core.step.Meetings;
import dev.kinetic.core.step.Price;
import dev.kinetic.core.step.Rates;
import dev.kinetic.core.step.Step;
import dev.kinetic.core.step.Term;
import java.util.Arrays;

/**
 * One time step of the N-agent system, for a tile: whatever sees the partner is averaged over all
 * others. So is the control, before it is cut to the limit and priced. For use by one thread.
 */
final class AveragedStep {
  final Controller.Kernel kernel;

  private final Problem problem;
  private final AllOthers meetings;
  private final Step phases;
  private final Dynamics dynamics;
  private final Price price;
  private final KeyedNormals normals;
  private final Term drift;

  /** By axis: the controls, and then the pushes, of the whole island under a dense model. */
  private final double[][] shared;

  /** For a controller that sees no partner, half of the tile on each side. */
  private final PairBatch halves;

  private final double[][] u;
  private final double[] prices = new double[Tile.LANES];
  private final double[] densePrices = new double[Tile.LANES];
  private final double[] dt = new double[Tile.LANES];

  AveragedStep(SimulationPlan plan, AllOthers meetings, double[][] shared) {
    this.meetings = meetings;
    this.shared = shared;
    problem = plan.problem();
    kernel = plan.controller().newKernel();
    dynamics = problem.model().newDynamics();
    phases =
        new Step(
            problem,
            meetings,
            Tile.LANES,
            AgentFormulas::newEvaluator,
            AgentFormulas::newEvaluator);
    price = new Price(problem, Tile.LANES);
    normals = new KeyedNormals(plan.seed());
    drift =
        problem.model() instanceof IsotropicModel model
            ? new CoefficientDrift(model)
            : new DenseDrift();
    halves = plan.newBatch();
    u = halves.controlA;
    System.arraycopy(meetings.tile.columns, 0, halves.a, 0, halves.a.length);
  }

  /** Under a dense model a partner's control counts too, so all must be found before any move. */
  void share() {
    control();
    for (int axis = 0; axis < u.length; axis++) {
      meetings.own.write(u[axis], shared[axis]);
      meetings.own.write(phases.push[axis], shared[u.length + axis]);
    }
  }

  /** Adds the tile's costs to the sums, and moves it unless the step is the last. */
  void run(int step, TimeGrid time, double[] sums) {
    Tile tile = meetings.tile;
    boolean isLast = step == time.steps();
    if (shared.length == 0) {
      control();
    } else {
      for (int axis = 0; axis < u.length; axis++) {
        meetings.own.read(shared[axis], u[axis]);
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
      Encounter.fill(dt, time.dt(step));
      phases.move(tile.columns, dt, dt);
      phases.shake(tile.columns, tile.agents, normals, step, time.dt(step));
      phases.confine(tile.columns);
    }
  }

  private void control() {
    int n = meetings.agents();
    if (kernel.seesPartner()) {
      Accumulate.clear(u, n);
      for (int batch = 0; meetings.has(batch); batch++) {
        PairBatch pairs = meetings.load(batch);
        dynamics.freeze(pairs);
        kernel.control(pairs);
        for (int axis = 0; axis < u.length; axis++) {
          meetings.collect(pairs.controlA[axis], u[axis]);
        }
      }
    } else {
      controlByHalves(meetings.once().load(0));
    }
    problem.objective().cutToLimit(u, prices, n);
    phases.actuate(u);
    for (int lane = 0; !phases.actuation.isZero() && lane < n; lane++) {
      for (int axis = 0; phases.rates.acting[lane] == 0 && axis < u.length; axis++) {
        u[axis][lane] = 0;
        phases.push[axis][lane] = 0;
      }
    }
  }

  /** A kernel works on both sides of a batch. With an odd count, the halves share an agent. */
  private void controlByHalves(PairBatch whole) {
    int half = (whole.size + 1) / 2;
    int second = whole.size - half;
    halves.size = half;
    Encounter.fill(halves.time, whole.time[0]);
    Encounter.fill(halves.dt, whole.dt[0]);
    System.arraycopy(whole.idA, 0, halves.idA, 0, half);
    System.arraycopy(whole.idA, second, halves.idB, 0, half);
    for (int column = 0; column < whole.a.length; column++) {
      System.arraycopy(whole.a[column], second, halves.b[column], 0, half);
    }
    kernel.control(halves);
    for (int axis = 0; axis < u.length; axis++) {
      System.arraycopy(halves.controlB[axis], 0, u[axis], second, half);
    }
  }

  /** An agent pays in the share of its meetings in which its control acts, as with one partner. */
  private void charge(int n, double[] sums) {
    price.add(prices, u, n);
    if (!phases.actuation.isZero()) {
      Columns.multiply(prices, prices, phases.rates.acting, n);
    }
    sums[StepSums.EFFORT] += Columns.sum(prices, n);
    for (int lane = 0; price.l1 > 0 && lane < n; lane++) {
      sums[StepSums.CONTROLLED] += price.lengths[lane] > 0 ? 1 : 0;
    }
  }

  private final class CoefficientDrift implements Term {
    private final IsotropicDrift law;
    private final boolean seesPartner = Workload.driftSeesPartner(problem);

    CoefficientDrift(IsotropicModel model) {
      law = new IsotropicDrift(model.shape(), model.interaction().terms());
    }

    @Override
    public void add(PairBatch pairs, Meetings among, Rates rates) {
      dynamics.freeze(pairs);
      for (int axis = 0; axis < rates.driven.length; axis++) {
        double[] lanes = among.lanesFor(rates.driven[axis]);
        law.add(lanes, pairs.coefficientsA.columns, pairs.a, pairs.b, axis, pairs.size);
        among.collect(lanes, rates.driven[axis]);
      }
    }

    @Override
    public boolean seesPartner() {
      return seesPartner;
    }
  }

  /** Also finds the model's own price, of which each side of a pair pays half. */
  private final class DenseDrift implements Term {
    private final JavaStep java = new JavaStep(problem.model());
    private final double[][] pushes = new double[problem.shape().dimension()][Tile.LANES];

    @Override
    public void add(PairBatch pairs, Meetings among, Rates rates) {
      for (int axis = 0; axis < u.length; axis++) {
        System.arraycopy(u[axis], 0, pairs.controlA[axis], 0, pairs.size);
        meetings.partners.read(shared[axis], pairs.controlB[axis]);
        meetings.partners.read(shared[u.length + axis], pushes[axis]);
      }
      dynamics.freeze(pairs);
      dynamics.effort(pairs, densePrices);
      double[] lanes = among.lanesFor(prices);
      Accumulate.scaled(lanes, 0.5, densePrices, pairs.size);
      among.collect(lanes, prices);
      java.advance(pairs, phases.push, pushes);
      java.addDrift(0, pairs, among, rates);
    }
  }
}
