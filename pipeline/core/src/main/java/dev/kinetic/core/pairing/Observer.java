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
  private final int stride;
  private double[] blockMoments = new double[0];

  Observer(SimulationPlan plan, Leg leg, Tally tally) {
    this.plan = plan;
    this.leg = leg;
    this.tally = tally;
    shape = plan.model().shape();
    tileMoments = new double[Moments.sums(shape.dimension())];
    stride = Moments.length(plan.problem());
  }

  void begin(Block block) {
    blockMoments = new double[leg.length() * stride];
    tally.moments.put(block.index, blockMoments);
  }

  void observe(Tile tile, int n, int step) {
    Moments.measure(tile.columns, shape.drivenOffset(), n, scratch, tileMoments);
    if (!(Moments.sumOfSquares(tileMoments) < OVERFLOW * OVERFLOW)) {
      noteOverflows(tile, n, step);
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
        int agent = tile.agents[lane];
        if (agent < Sampling.TRACKED) {
          track(tile, lane, agent, step);
        }
      }
    }
  }

  /** The array that holds the block's plain sums. */
  double[] sums() {
    return blockMoments;
  }

  /** Where those of a step start. */
  int sumsAt(int step) {
    return momentsAt(step) + Moments.sums(shape.dimension());
  }

  /**
   * The leg goes on, since another block may have failed at an earlier step. Zeros take the place
   * of the lost numbers, so that no model or controller trips over them first.
   */
  private void noteOverflows(Tile tile, int n, int step) {
    for (double[] column : tile.columns) {
      for (int lane = 0; lane < n; lane++) {
        if (!(Math.abs(column[lane]) < OVERFLOW)) {
          tally.noteOverflow(step, tile.agents[lane]);
          column[lane] = 0;
        }
      }
    }
  }

  private int countOutside(Tile tile, int n) {
    int count = 0;
    for (int lane = 0; lane < n; lane++) {
      for (int axis = 0; axis < shape.dimension(); axis++) {
        if (Math.abs(tile.columns[axis][lane]) > 1) {
          count++;
          break;
        }
      }
    }
    return count;
  }

  private int momentsAt(int step) {
    return (step - leg.from()) * stride;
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
    for (int column = 0; column < shape.rowWidth(); column++) {
      if (column >= shape.width() || column % shape.dimension() < Sampling.MAX_AXES) {
        state.add(tile.columns[column][lane]);
      }
    }
    tally.tracks.add(new Observation.Track(step, agent, state));
  }
}
