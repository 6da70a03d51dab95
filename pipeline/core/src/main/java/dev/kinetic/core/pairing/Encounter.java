package dev.kinetic.core.pairing;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.FusedStep;
import dev.kinetic.core.control.PairStepper;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.numeric.Keys;
import dev.kinetic.core.problem.KeyedNormals;
import dev.kinetic.core.step.Step;
import org.jspecify.annotations.Nullable;

/** One time step of two tiles that face each other, lane by lane. */
final class Encounter implements Matching.Visitor {
  private final TimeGrid time;
  private final Observer observer;
  private final Interactions interactions;
  private final PairStepper stepper;
  private final @Nullable FusedStep fused;
  private final KeyedNormals normals;
  private final long chanceKey;

  /** Whether the odd agent out takes its step, since it needs no partner for that. */
  private final boolean oddMoves;

  /** Borrows the tiles' columns. Its dt is the strength of an interaction. */
  final PairBatch pairs;

  private final double[] dt = new double[Tile.LANES];

  /** The times of the latest steps, which take a while to find and come round often. */
  private final double[] times = new double[Rounds.MAX_STEPS_PER_ROUND];

  private final int[] timedSteps = new int[times.length];

  Encounter(SimulationPlan plan, Observer observer) {
    this.observer = observer;
    time = plan.time();
    interactions = new Interactions(plan);
    stepper = new PairStepper(plan.problem(), () -> interactions);
    fused = FusedStep.of(plan.problem(), interactions.kernel);
    normals = new KeyedNormals(plan.seed());
    chanceKey = Keys.stream(plan.seed(), "interactions");
    pairs = plan.newBatch();
    oddMoves = plan.rounds().inLockstep() && !Workload.of(plan).movesAtRandom();
  }

  @Override
  public void meet(Tile a, Tile b, int step) {
    run(a, b, 2, step, observer.observe(a, b, step));
  }

  @Override
  public void passBy(Tile odd, Tile seen, int step) {
    run(odd, seen, 1, step, observer.observe(odd, odd, step));
  }

  long pairsOutOfRange() {
    return interactions.kernel.pairsOutOfRange();
  }

  static InputException at(int step, InputException refused) {
    return new InputException("at step " + step + ", " + refused.getMessage(), refused);
  }

  /** With one side, the second tile is a copy that is only there to be seen. */
  private void run(Tile a, Tile b, int sides, int step, double[] sums) {
    borrow(a, b, step);
    double probability = sides == 1 && !oddMoves ? 0 : time.dt(step) / time.strength(step);
    drawInteractions(probability, step);
    try {
      for (int side = 0; side < sides; side++) {
        measure(stepper.sides[side], step == time.steps(), sums);
      }
      interact(step < time.steps());
      // Controls act for an interaction's strength, and the running cost is integrated over dt.
      sums[StepSums.EFFORT] +=
          probability == 0 ? 0 : Columns.sum(stepper.effort(), a.size) / probability * sides / 2;
      sums[StepSums.CONTROLLED] += stepper.controlledAgents() * sides / 2.0;
    } catch (InputException refused) {
      throw at(step, refused);
    }
    for (int side = 0; side < sides && step < time.steps(); side++) {
      Tile tile = side == 0 ? a : b;
      stepper.sides[side].shake(tile.columns, tile.agents, normals, step, time.dt(step));
      stepper.sides[side].confine(tile.columns);
    }
  }

  private void borrow(Tile a, Tile b, int step) {
    pairs.size = a.size;
    System.arraycopy(a.columns, 0, pairs.a, 0, a.columns.length);
    System.arraycopy(b.columns, 0, pairs.b, 0, b.columns.length);
    System.arraycopy(a.agents, 0, pairs.idA, 0, a.size);
    System.arraycopy(b.agents, 0, pairs.idB, 0, a.size);
    int recent = step % times.length;
    if (timedSteps[recent] != step) {
      timedSteps[recent] = step;
      times[recent] = time.at(step);
    }
    Columns.fill(pairs.time, times[recent]);
    Columns.fill(pairs.dt, time.strength(step));
    Columns.fill(dt, time.dt(step));
    stepper.face(pairs);
  }

  private void drawInteractions(double probability, int step) {
    interactions.areCertain = probability == 1;
    long key = Keys.child(chanceKey, step);
    for (int lane = 0; probability < 1 && lane < pairs.size; lane++) {
      boolean interacts = Keys.uniform(Keys.child(key, pairs.idA[lane])) < probability;
      interactions.duration[lane] = interacts ? pairs.dt[lane] : 0;
    }
  }

  /** What every agent has at the old state, whether or not it interacts. */
  private void measure(Step side, boolean isLast, double[] sums) {
    side.findRates(side.running, side.means, isLast ? side.terminal : side.noise);
    addUp(side, pairs.size, isLast, sums);
  }

  /** Adds the rates of n agents that are costs or means to the sums of a step. */
  static void addUp(Step side, int n, boolean isLast, double[] sums) {
    if (!side.running.isZero()) {
      sums[StepSums.RUNNING] += Columns.sum(side.rates.running, n);
    }
    if (isLast) {
      sums[StepSums.TERMINAL] += Columns.sum(side.rates.terminal, n);
    }
    for (int mean = 0; mean < side.rates.means.length; mean++) {
      sums[StepSums.MEANS + mean] += Columns.sum(side.rates.means[mean], n);
    }
  }

  private void interact(boolean moves) {
    if (fused != null && moves && interactions.areCertain) {
      fused.step(pairs, stepper.effort());
      return;
    }
    stepper.controlFaced();
    if (moves) {
      stepper.move(dt, interactions.areCertain ? dt : interactions.duration);
    }
  }
}
