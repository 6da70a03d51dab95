package dev.kinetic.core.pairing;

import dev.kinetic.core.model.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Adds tiles to the tally of a leg while they are in cache. For use by one thread. */
final class Observer {
  private final SimulationPlan plan;
  private final Shape shape;
  private final int stride;
  private final TileMoments moments;
  private final TileMoments positions;
  private final OverflowCheck overflows;
  private final Densities densities;
  private final double[] largest = new double[Tile.LANES];

  Observer(SimulationPlan plan) {
    this.plan = plan;
    shape = plan.model().shape();
    stride = Moments.length(plan.problem());
    moments = new TileMoments(shape);
    positions = new TileMoments(new Shape(1, shape.dimension()));
    overflows = new OverflowCheck(plan);
    densities = new Densities(shape, plan.sampling());
  }

  /** Starts on a block, and is done with the one before. */
  Watch begin(Block block, Leg leg, Tally tally) {
    Watch watch = new Watch(leg, tally);
    tally.moments.put(block.index, watch.sums);
    tally.positions.put(block.index, watch.lastPositions);
    overflows.beginBlock(leg);
    return watch;
  }

  /** The observation of one block through one leg. */
  final class Watch {
    /** The block's {@link Moments} and plain sums, step after step. */
    final double[] sums;

    private final double[] lastPositions = new double[positions.values.length];
    private final Leg leg;
    private final Tally tally;

    private Watch(Leg leg, Tally tally) {
      this.leg = leg;
      this.tally = tally;
      sums = new double[leg.length() * stride];
    }

    void observe(Tile tile, int n, int step) {
      int index = step - leg.from();
      moments.measure(tile, n);
      overflows.check(tile, n, step, moments, tally);
      Moments.merge(sums, index * stride, moments.values, 0, shape.dimension());
      if (shape.order() == 1) {
        tally.outside[index] += countOutside(tile, n);
      } else if (step == leg.to() - 1 && plan.rounds().islandBits() > 0) {
        positions.measure(tile, n);
        Moments.merge(lastPositions, 0, positions.values, 0, shape.dimension());
      }
      densities.count(tile, n, moments, tally.counts[index]);
      if (plan.isDue(step, plan.sampling().tracksEvery())) {
        track(tile, n, step, tally.tracks);
      }
    }

    /** Where the plain sums of a step start. */
    int sumsAt(int step) {
      return (step - leg.from()) * stride + Moments.sums(shape.dimension());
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

  private void track(Tile tile, int n, int step, List<Observation.Track> tracks) {
    if (least(tile.agents, n) >= Sampling.TRACKED) {
      return;
    }
    for (int lane = 0; lane < n; lane++) {
      if (tile.agents[lane] < Sampling.TRACKED) {
        tracks.add(new Observation.Track(step, tile.agents[lane], trackedColumns(tile, lane)));
      }
    }
  }

  private static int least(int[] values, int n) {
    int least = Integer.MAX_VALUE;
    for (int i = 0; i < n; i++) {
      least = Math.min(least, values[i]);
    }
    return least;
  }

  private List<Double> trackedColumns(Tile tile, int lane) {
    List<Double> state = new ArrayList<>();
    for (int column = 0; column < shape.rowWidth(); column++) {
      if (column >= shape.width() || column % shape.dimension() < Sampling.MAX_AXES) {
        state.add(tile.columns[column][lane]);
      }
    }
    return state;
  }
}
