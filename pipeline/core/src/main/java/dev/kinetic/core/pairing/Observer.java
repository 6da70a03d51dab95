package dev.kinetic.core.pairing;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import java.util.Arrays;
import java.util.List;

/** Adds tiles to the tally of a leg while they are in cache. For use by one thread. */
final class Observer {
  private final SimulationPlan plan;
  private final Shape shape;

  /** By step of the round. */
  private final LaneMoments[] driven;

  private final LaneMoments positions;
  private final OverflowCheck overflows;
  private final Densities densities;
  private final Tracker tracker;
  private final double[] largest = new double[Tile.LANES];
  private Tally tally;
  private StepSums[] sums = {};

  Observer(SimulationPlan plan) {
    this.plan = plan;
    shape = plan.model().shape();
    driven = new LaneMoments[plan.rounds().stepsPerRound()];
    Arrays.setAll(driven, unused -> new LaneMoments(shape.drivenOffset(), shape.dimension()));
    positions = new LaneMoments(0, shape.dimension());
    tally = new Tally(plan, new Leg(0, 0));
    overflows = new OverflowCheck(plan);
    tracker = new Tracker(shape, plan.sampling());
    densities = new Densities(shape, plan.sampling());
  }

  void beginIsland(Tally next) {
    tally = next;
    sums = new StepSums[tally.leg().length()];
    Arrays.setAll(sums, index -> new StepSums(plan, tally.leg().from() + index));
    overflows.beginIsland(tally.leg());
  }

  /** Looks at two tiles, or at one that is given twice. Returns the plain sums of the step. */
  double[] observe(Tile a, Tile b, int step) {
    LaneMoments moments = driven[step % driven.length];
    moments.add(a, b);
    if (watchesPositions(step)) {
      positions.add(a, b);
    }
    observe(a, step, moments);
    if (b != a) {
      observe(b, step, moments);
    }
    return sums[step - tally.leg().from()].plain;
  }

  /** Follows the steps of a round, or of the part of one that lies in the leg. */
  void endRound(Leg part) {
    for (int step = part.from(); step < part.to(); step++) {
      List<Moments> moments = sums[step - tally.leg().from()].moments;
      moments.add(driven[step % driven.length].take());
      if (watchesPositions(step)) {
        moments.add(positions.take());
      }
    }
  }

  /** The sums of the tiles since the last call, which were all seen at this step. */
  StepSums take(int step) {
    endRound(new Leg(step, step + 1));
    StepSums part = sums[step - tally.leg().from()];
    sums[step - tally.leg().from()] = new StepSums(plan, step);
    return part;
  }

  /** The island's, by step of the leg. */
  StepSums[] sums() {
    return sums;
  }

  private boolean watchesPositions(int step) {
    return shape.order() == 2 && plan.rounds().islandBits() > 0 && (step + 1) % driven.length == 0;
  }

  private void observe(Tile tile, int step, LaneMoments moments) {
    int index = step - tally.leg().from();
    overflows.check(tile, tile.size, step, moments, tally);
    for (int axis = 0; axis < sums[index].positions.length; axis++) {
      sums[index].positions[axis] += Columns.sum(tile.columns[axis], tile.size);
    }
    if (shape.order() == 1) {
      tally.outside[index] += countOutside(tile, tile.size);
    }
    densities.count(tile, tile.size, moments, tally.counts[index]);
    if (plan.isDue(step, plan.sampling().tracksEvery())) {
      tracker.track(tile, step, tally.tracks.get(index));
    }
  }

  /** By sign bits, since a branch would be mispredicted wherever agents lie on both sides. */
  private int countOutside(Tile tile, int n) {
    double[] values = tile.columns[0];
    if (shape.dimension() > 1) {
      values = largest;
      Arrays.fill(largest, 0, n, 0);
      for (int axis = 0; axis < shape.dimension(); axis++) {
        keepLargest(largest, tile.columns[axis], n);
      }
    }
    long count = 0;
    for (int lane = 0; lane < n; lane++) {
      count += Double.doubleToRawLongBits(1 - Math.abs(values[lane])) >>> 63;
    }
    return (int) count;
  }

  private static void keepLargest(double[] sizes, double[] values, int n) {
    for (int i = 0; i < n; i++) {
      sizes[i] = Math.max(sizes[i], Math.abs(values[i]));
    }
  }
}
