package dev.kinetic.core.control;

import dev.kinetic.core.model.Dynamics;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.step.Ring;
import dev.kinetic.core.step.Step;

/**
 * The control phase where each agent meets many: a controller's mean over an agent's partners,
 * which only then is cut to the limit. For use by one thread, and internal to Kinetic.
 */
public final class GroupControl {
  public final Controller.Kernel kernel;
  private final Ring meetings;
  private final Step phases;
  private final Dynamics dynamics;

  /** For a controller that sees no partner, half of a batch of agents on each side. */
  private final PairBatch halves;

  /** The step is one of these meetings. */
  public GroupControl(Model model, Controller.Kernel kernel, Ring meetings, Step phases) {
    this.kernel = kernel;
    this.meetings = meetings;
    this.phases = phases;
    dynamics = model.newDynamics();
    halves = meetings.pairs.newAlike();
  }

  /** Fills a column for each axis, once the meetings have begun. */
  public void find(double[][] u) {
    if (kernel.seesPartner()) {
      meetings.average(this::controlPairs, u);
    } else {
      meetings.selves().average(this::controlByHalves, u);
    }
    phases.apply(u);
  }

  private double[][] controlPairs(PairBatch pairs) {
    dynamics.freeze(pairs);
    kernel.control(pairs);
    return pairs.controlA;
  }

  /** A kernel works on both sides of a batch. With an odd count, the halves share an agent. */
  private double[][] controlByHalves(PairBatch whole) {
    int half = (whole.size + 1) / 2;
    int second = whole.size - half;
    halves.size = half;
    Columns.fill(halves.time, whole.time[0]);
    Columns.fill(halves.dt, whole.dt[0]);
    System.arraycopy(whole.idA, 0, halves.idA, 0, half);
    System.arraycopy(whole.idA, second, halves.idB, 0, half);
    for (int column = 0; column < whole.a.length; column++) {
      halves.a[column] = whole.a[column];
      System.arraycopy(whole.a[column], second, halves.b[column], 0, half);
    }
    kernel.control(halves);
    for (int axis = 0; axis < halves.controlA.length; axis++) {
      System.arraycopy(halves.controlB[axis], 0, halves.controlA[axis], second, half);
    }
    return halves.controlA;
  }
}
