package dev.kinetic.core.pairing;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Accumulate;

/** A controller that is asked only about the pairs that interact. The others get no control. */
final class Interactions implements Controller.Kernel {
  /** By lane: how long the pair interacts, which is 0 if it does not. */
  final double[] duration = new double[Tile.LANES];

  /** Whether every pair interacts for its time step, whatever {@link #duration} holds. */
  boolean areCertain;

  final Controller.Kernel kernel;

  private final Dynamics dynamics;
  private PairBatch chosen;
  private final int[] lanes = new int[Tile.LANES];

  Interactions(SimulationPlan plan) {
    kernel = plan.controller().newKernel();
    dynamics = plan.model().newDynamics();
    chosen = new PairBatch(plan.model().shape());
  }

  @Override
  public void control(PairBatch pairs) {
    if (areCertain) {
      kernel.control(pairs);
      return;
    }
    chosen = chosen.a.length == pairs.a.length ? chosen : pairs.newAlike();
    chosen.size = 0;
    for (int lane = 0; lane < pairs.size; lane++) {
      if (duration[lane] > 0) {
        chosen.dt[chosen.size] = pairs.dt[lane];
        chosen.time[chosen.size] = pairs.time[lane];
        chosen.idA[chosen.size] = pairs.idA[lane];
        chosen.idB[chosen.size] = pairs.idB[lane];
        lanes[chosen.size++] = lane;
      }
    }
    if (chosen.size > 0) {
      pick(pairs.a, chosen.a);
      pick(pairs.b, chosen.b);
      dynamics.freeze(chosen);
      kernel.control(chosen);
    }
    spread(chosen.controlA, pairs.controlA, pairs.size);
    spread(chosen.controlB, pairs.controlB, pairs.size);
  }

  @Override
  public boolean seesPartner() {
    return kernel.seesPartner();
  }

  private void pick(double[][] from, double[][] to) {
    for (int column = 0; column < from.length; column++) {
      for (int pair = 0; pair < chosen.size; pair++) {
        to[column][pair] = from[column][lanes[pair]];
      }
    }
  }

  private void spread(double[][] from, double[][] to, int n) {
    Accumulate.clear(to, n);
    for (int column = 0; column < from.length; column++) {
      for (int pair = 0; pair < chosen.size; pair++) {
        to[column][lanes[pair]] = from[column][pair];
      }
    }
  }
}
