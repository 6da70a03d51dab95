package dev.kinetic.core.pairing;

import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.numeric.Keys;
import java.util.Arrays;

/** One time step of two tiles that face each other, lane by lane. */
final class Encounter {
  private final TimeGrid time;
  private final Shape shape;
  private final PairStepper stepper;
  private final long chanceKey;

  /** Borrows the tiles' columns. */
  private final PairBatch all;

  /** Holds copies of the pairs that interact, when only some do. */
  private final PairBatch chosen;

  private final int[] chosenLanes = new int[Tile.LANES];

  Encounter(SimulationPlan plan) {
    time = plan.time();
    shape = plan.model().shape();
    stepper = new PairStepper(plan.model(), plan.controller());
    chanceKey = Keys.stream(plan.seed(), "interactions");
    all = new PairBatch(shape);
    chosen = time.epsilon() == 0 ? all : new PairBatch(shape);
  }

  /** Moves n pairs, and returns their share of the running control cost. */
  double meet(Block block, Tile a, Tile b, int n, int step) {
    if (time.strength(step) != time.dt(step)) {
      return meetByChance(block, a, b, n, step);
    }
    System.arraycopy(a.columns, 0, all.a, 0, shape.width());
    System.arraycopy(b.columns, 0, all.b, 0, shape.width());
    all.size = n;
    return interact(all, step);
  }

  /** Free transport, x' = x + dt·v. */
  void drift(Tile tile, int n, int step) {
    if (shape.order() == 2 && step < time.steps()) {
      Arrays.fill(all.dt, 0, n, time.dt(step));
      for (int axis = 0; axis < shape.dimension(); axis++) {
        Columns.addProduct(tile.columns[axis], all.dt, tile.columns[shape.dimension() + axis], n);
      }
    }
  }

  long pairsOutOfRange() {
    return stepper.pairsOutOfRange();
  }

  /** All drift for dt. With probability dt/epsilon, a pair also interacts for epsilon. */
  private double meetByChance(Block block, Tile a, Tile b, int n, int step) {
    double probability = time.dt(step) / time.epsilon();
    long key = Keys.child(chanceKey, step);
    int count = 0;
    for (int lane = 0; lane < n; lane++) {
      if (Keys.uniform(Keys.child(key, block.agentOfSlot[a.slots[lane]])) < probability) {
        chosenLanes[count++] = lane;
      }
    }
    chosen.size = count;
    pick(a, chosen.a);
    pick(b, chosen.b);
    drift(a, n, step);
    drift(b, n, step);
    if (count == 0) {
      return 0;
    }
    double effort = interact(chosen, step);
    returnDriven(chosen.a, a);
    returnDriven(chosen.b, b);
    // These controls act for epsilon, and the running cost is integrated over dt.
    return effort / probability;
  }

  private double interact(PairBatch pairs, int step) {
    Arrays.fill(pairs.dt, 0, pairs.size, time.strength(step));
    if (step < time.steps()) {
      stepper.step(pairs);
    } else {
      stepper.control(pairs);
    }
    return Columns.sum(stepper.effort(), pairs.size);
  }

  private void pick(Tile tile, double[][] side) {
    for (int column = 0; column < shape.width(); column++) {
      for (int pair = 0; pair < chosen.size; pair++) {
        side[column][pair] = tile.columns[column][chosenLanes[pair]];
      }
    }
  }

  private void returnDriven(double[][] side, Tile tile) {
    for (int column = shape.drivenOffset(); column < shape.width(); column++) {
      for (int pair = 0; pair < chosen.size; pair++) {
        tile.columns[column][chosenLanes[pair]] = side[column][pair];
      }
    }
  }
}
