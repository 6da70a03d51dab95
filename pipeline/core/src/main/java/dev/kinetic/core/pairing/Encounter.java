package dev.kinetic.core.pairing;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.core.problem.Surroundings;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One time step of two tiles that face each other, lane by lane. */
final class Encounter implements Matching.Visitor {
  private final Observer observer;
  private final TimeGrid time;

  /** The times of the latest steps, which take a while to find and come round often. */
  private final double[] times = new double[Rounds.MAX_STEPS_PER_ROUND];

  private final int[] timedSteps = new int[times.length];
  private final Shape shape;
  private final PairStepper stepper;
  private final @Nullable Surroundings surroundings;
  private final long chanceKey;

  /** Borrows the tiles' columns. */
  private final PairBatch all;

  /** Holds copies of the pairs that interact, when only some do. */
  private final PairBatch chosen;

  private final int[] chosenLanes = new int[Tile.LANES];

  Encounter(SimulationPlan plan, Observer observer) {
    this.observer = observer;
    Problem problem = plan.problem();
    time = plan.time();
    shape = problem.shape();
    stepper = new PairStepper(problem, plan.controller());
    surroundings = Surroundings.matterIn(problem) ? new Surroundings(problem, plan.seed()) : null;
    chanceKey = Keys.stream(plan.seed(), "interactions");
    all = new PairBatch(shape);
    chosen = time.epsilon() == 0 ? all : new PairBatch(shape);
  }

  @Override
  public void meet(Tile a, Tile b, int step) {
    borrow(a, b, a.size, step);
    move(2, step, observer.observe(a, b, step));
  }

  @Override
  public void passBy(Tile odd, Tile seen, int step) {
    borrow(odd, seen, 1, step);
    move(1, step, observer.observe(odd, odd, step));
  }

  long pairsOutOfRange() {
    return stepper.pairsOutOfRange();
  }

  private void borrow(Tile a, Tile b, int n, int step) {
    System.arraycopy(a.columns, 0, all.a, 0, shape.rowWidth());
    System.arraycopy(b.columns, 0, all.b, 0, shape.rowWidth());
    System.arraycopy(a.agents, 0, all.idA, 0, n);
    System.arraycopy(b.agents, 0, all.idB, 0, n);
    all.size = n;
    if (all.dt[0] != time.dt(step)) {
      Arrays.fill(all.dt, time.dt(step));
    }
    int recent = step % times.length;
    if (timedSteps[recent] != step) {
      timedSteps[recent] = step;
      times[recent] = time.at(step);
    }
    if (all.time[0] != times[recent]) {
      Arrays.fill(all.time, times[recent]);
    }
  }

  private void move(int sides, int step, double[] sums) {
    boolean isLast = step == time.steps();
    try {
      if (surroundings != null) {
        surroundings.addSums(all, sides, isLast, sums, StepSums.SURROUNDINGS);
        if (!isLast) {
          surroundings.drawNoise(sides, step, time.dt(step));
        }
      }
      if (sides == 1) {
        drift(all.a, step);
      } else if (time.strength(step) == time.dt(step)) {
        interact(all, step, 1, sums);
      } else {
        meetByChance(step, sums);
      }
      if (surroundings != null && !isLast) {
        surroundings.finishStep(sides);
      }
    } catch (InputException refused) {
      throw new InputException("at step " + step + ", " + refused.getMessage(), refused);
    }
  }

  /** Free transport, x' = x + dt·v. */
  private void drift(double[][] side, int step) {
    if (shape.order() == 2 && step < time.steps()) {
      for (int axis = 0; axis < shape.dimension(); axis++) {
        Columns.addProduct(side[axis], all.dt, side[shape.dimension() + axis], all.size);
      }
    }
  }

  /** All drift for dt. With probability dt/epsilon, a pair also interacts for epsilon. */
  private void meetByChance(int step, double[] sums) {
    double probability = time.dt(step) / time.epsilon();
    long key = Keys.child(chanceKey, step);
    int count = 0;
    for (int lane = 0; lane < all.size; lane++) {
      if (Keys.uniform(Keys.child(key, all.idA[lane])) < probability) {
        chosen.idA[count] = all.idA[lane];
        chosen.idB[count] = all.idB[lane];
        chosenLanes[count++] = lane;
      }
    }
    chosen.size = count;
    pick(all.a, chosen.a);
    pick(all.b, chosen.b);
    drift(all.a, step);
    drift(all.b, step);
    if (count > 0) {
      Arrays.fill(chosen.dt, 0, count, time.epsilon());
      Arrays.fill(chosen.time, 0, count, all.time[0]);
      interact(chosen, step, probability, sums);
      returnDriven(chosen.a, all.a);
      returnDriven(chosen.b, all.b);
    }
  }

  private void interact(PairBatch pairs, int step, double probability, double[] sums) {
    if (step < time.steps()) {
      stepper.move(pairs);
    } else {
      stepper.control(pairs);
    }
    // These controls act for epsilon, and the running cost is integrated over dt.
    sums[StepSums.EFFORT] += Columns.sum(stepper.effort(), pairs.size) / probability;
    sums[StepSums.CONTROLLED] += stepper.controlledAgents();
  }

  private void pick(double[][] from, double[][] to) {
    for (int column = 0; column < from.length; column++) {
      for (int pair = 0; pair < chosen.size; pair++) {
        to[column][pair] = from[column][chosenLanes[pair]];
      }
    }
  }

  private void returnDriven(double[][] from, double[][] to) {
    for (int column = shape.drivenOffset(); column < shape.width(); column++) {
      for (int pair = 0; pair < chosen.size; pair++) {
        to[column][chosenLanes[pair]] = from[column][pair];
      }
    }
  }
}
