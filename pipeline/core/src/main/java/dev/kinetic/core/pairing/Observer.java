package dev.kinetic.core.pairing;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.pairing.Sampling.Histogram;
import java.util.ArrayList;
import java.util.List;

/** Adds tiles to the tally of one leg while they are in cache. */
final class Observer {
  /** Squares of states under this still add up to a finite sum. */
  private static final double OVERFLOW = 1e140;

  private final SimulationPlan plan;
  private final Leg leg;
  private final Shape shape;
  private final Tally tally;
  private final double[] scratch = new double[Tile.LANES];
  private final double[] speeds = new double[Tile.LANES];
  private final double[] tileMoments;
  private double[] blockMoments = new double[0];

  Observer(SimulationPlan plan, Leg leg, Tally tally) {
    this.plan = plan;
    this.leg = leg;
    this.tally = tally;
    shape = plan.model().shape();
    tileMoments = new double[Moments.length(shape.dimension())];
  }

  void begin(Block block) {
    blockMoments = new double[leg.length() * tileMoments.length];
    tally.moments.put(block.index, blockMoments);
  }

  void observe(Block block, Tile tile, int n, int step) {
    Moments.measure(tile.columns, shape.drivenOffset(), n, scratch, tileMoments);
    if (!(Moments.sumOfSquares(tileMoments) < OVERFLOW * OVERFLOW)) {
      noteOverflows(block, tile, n, step);
    }
    if (shape.order() == 1) {
      tally.outside[step - leg.from()] += countOutside(tile, n);
    }
    Moments.merge(blockMoments, momentsAt(step), tileMoments, 0, shape.dimension());
    int[][] counts = tally.counts[step - leg.from()];
    for (int index = 0; index < counts.length; index++) {
      Histogram histogram = plan.sampling().histograms().get(index);
      histogram.count(values(tile, histogram.column(), n), n, scratch, counts[index]);
    }
    if (plan.isDue(step, plan.sampling().tracksEvery())) {
      for (int lane = 0; lane < n; lane++) {
        int agent = block.agentOfSlot[tile.slots[lane]];
        if (agent < Sampling.TRACKED) {
          track(tile, lane, agent, step);
        }
      }
    }
  }

  void addEffort(double effort, int step) {
    blockMoments[momentsAt(step) + Moments.EFFORT] += effort;
  }

  /**
   * The leg goes on, since another block may have failed at an earlier step. Zeros take the place
   * of the lost numbers, so that no model or controller trips over them first.
   */
  private void noteOverflows(Block block, Tile tile, int n, int step) {
    for (double[] column : tile.columns) {
      for (int lane = 0; lane < n; lane++) {
        if (!(Math.abs(column[lane]) < OVERFLOW)) {
          tally.noteOverflow(step, block.agentOfSlot[tile.slots[lane]]);
          column[lane] = 0;
        }
      }
    }
  }

  private static int countOutside(Tile tile, int n) {
    int count = 0;
    for (int lane = 0; lane < n; lane++) {
      for (double[] column : tile.columns) {
        if (Math.abs(column[lane]) > 1) {
          count++;
          break;
        }
      }
    }
    return count;
  }

  private int momentsAt(int step) {
    return (step - leg.from()) * tileMoments.length;
  }

  private double[] values(Tile tile, int column, int n) {
    if (column != Histogram.SPEED) {
      return tile.columns[column];
    }
    Columns.squaredNorm(speeds, tile.columns, shape.drivenOffset(), shape.width(), n);
    Columns.squareRoot(speeds, n);
    return speeds;
  }

  private void track(Tile tile, int lane, int agent, int step) {
    List<Double> state = new ArrayList<>();
    for (int column = 0; column < shape.width(); column++) {
      if (column % shape.dimension() < Sampling.MAX_AXES) {
        state.add(tile.columns[column][lane]);
      }
    }
    tally.tracks.add(new Observation.Track(step, agent, state));
  }
}
