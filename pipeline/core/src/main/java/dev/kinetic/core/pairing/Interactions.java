package dev.kinetic.core.pairing;

import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.step.Lanes;

/** A controller that is asked only about the pairs that interact. The others get no control. */
final class Interactions implements Controller.Kernel {
  /** By lane: how long the pair interacts, which is 0 if it does not. */
  final double[] duration = new double[Tile.LANES];

  /** Whether every pair interacts for its time step, whatever {@link #duration} holds. */
  boolean areCertain;

  final Controller.Kernel kernel;

  private final Dynamics dynamics;
  private final PairBatch chosen;
  private final Lanes lanes = new Lanes();

  Interactions(SimulationPlan plan) {
    kernel = plan.controller().newKernel();
    dynamics = plan.model().newDynamics();
    chosen = plan.newBatch();
  }

  @Override
  public void control(PairBatch pairs) {
    if (areCertain) {
      kernel.control(pairs);
      return;
    }
    lanes.clear();
    for (int lane = 0; lane < pairs.size; lane++) {
      lanes.add(lane, duration[lane] > 0 ? 1 : 0);
    }
    chosen.size = lanes.size;
    if (chosen.size > 0) {
      lanes.read(pairs.dt, chosen.dt);
      lanes.read(pairs.time, chosen.time);
      lanes.read(pairs.idA, chosen.idA);
      lanes.read(pairs.idB, chosen.idB);
      for (int column = 0; column < pairs.a.length; column++) {
        lanes.read(pairs.a[column], chosen.a[column]);
        lanes.read(pairs.b[column], chosen.b[column]);
      }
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

  private void spread(double[][] from, double[][] to, int n) {
    Accumulate.clear(to, n);
    for (int column = 0; column < from.length; column++) {
      lanes.write(from[column], to[column]);
    }
  }
}
