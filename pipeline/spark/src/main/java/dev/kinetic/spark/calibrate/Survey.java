package dev.kinetic.spark.calibrate;

import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.fitting.FixedTree;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;

/**
 * What a first pass over the frames finds: their times and sizes, and how far agents move.
 *
 * @param times those of the frames with two agents or more
 * @param timesWithRates those of them that have a rate too
 * @param steps the rates in those frames
 * @param loneSteps the rates of agents that have no partner in their frame
 * @param extent the greatest width of a frame on any axis
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Survey(
    double[] times,
    double[] timesWithRates,
    long steps,
    long loneSteps,
    int mostAgents,
    double extent,
    double[] squaredMoves)
    implements Serializable {

  /**
   * An agent this many usual moves from a wall, in each frame that a rate spans, is clear of it.
   */
  private static final int MOVES_TO_A_WALL = 3;

  static Survey of(JavaRDD<Frame> frames, Problem problem) {
    Survey survey = FixedTree.reduce(frames, own -> of(own, problem), Survey::add);
    Arrays.sort(survey.times);
    Arrays.sort(survey.timesWithRates);
    return survey;
  }

  /** The times of evenly spread runs of three frames with about so many rates, or else of all. */
  double[] timesOfSample(int leastSteps) {
    int stride = Math.toIntExact(Math.max(1, steps / leastSteps));
    return IntStream.range(0, timesWithRates.length)
        .filter(i -> i / 3 % stride == 0)
        .mapToDouble(i -> timesWithRates[i])
        .toArray();
  }

  /**
   * The frames that a fit can use. A bounce is no part of the drift, and the positions need not
   * show it, so an agent near a reflecting wall only counts as a partner.
   */
  JavaRDD<Frame> usable(JavaRDD<Frame> frames, Problem problem) {
    Domain domain = problem.domain();
    double[] margins =
        Arrays.stream(squaredMoves)
            .map(sum -> MOVES_TO_A_WALL * problem.shape().order() * Math.sqrt(sum / (double) steps))
            .toArray();
    return frames
        .map(frame -> withoutRatesNearWalls(frame, domain, margins))
        .filter(frame -> frame.agents() > 1 && frame.steps() > 0);
  }

  private static Frame withoutRatesNearWalls(Frame frame, Domain domain, double[] margins) {
    for (int axis = 0; axis < domain.axes().size(); axis++) {
      Domain.Axis walls = domain.axes().get(axis);
      for (int i = 0; walls.boundary() == Domain.Boundary.REFLECTING && i < frame.agents(); i++) {
        double x = frame.rows()[axis][i];
        if (Math.min(x - walls.range().lower(), walls.range().upper() - x) < margins[axis]) {
          frame.rates()[0][i] = Double.NaN;
        }
      }
    }
    return frame;
  }

  private static Survey of(Iterator<Frame> frames, Problem problem) {
    int d = problem.shape().dimension();
    long steps = 0;
    long loneSteps = 0;
    int mostAgents = 0;
    double extent = 0;
    double[] squaredMoves = new double[d];
    DoubleStream.Builder times = DoubleStream.builder();
    DoubleStream.Builder timesWithRates = DoubleStream.builder();
    while (frames.hasNext()) {
      Frame frame = frames.next();
      if (frame.agents() == 1) {
        loneSteps += frame.steps();
        continue;
      }
      times.add(frame.time());
      if (frame.steps() > 0) {
        timesWithRates.add(frame.time());
      }
      steps += frame.steps();
      mostAgents = Math.max(mostAgents, frame.agents());
      for (int axis = 0; axis < d; axis++) {
        var range = Arrays.stream(frame.rows()[axis]).summaryStatistics();
        extent = Math.max(extent, range.getMax() - range.getMin());
        double[] speeds =
            problem.shape().order() == 1 ? frame.rates()[axis] : frame.rows()[d + axis];
        for (int i = 0; i < frame.agents(); i++) {
          double move = frame.hasRate(i) ? speeds[i] * frame.dt() : 0;
          squaredMoves[axis] += move * move;
        }
      }
    }
    return new Survey(
        times.build().toArray(),
        timesWithRates.build().toArray(),
        steps,
        loneSteps,
        mostAgents,
        extent,
        squaredMoves);
  }

  private Survey add(Survey more) {
    Arrays.setAll(squaredMoves, axis -> squaredMoves[axis] + more.squaredMoves[axis]);
    return new Survey(
        ArrayUtils.addAll(times, more.times),
        ArrayUtils.addAll(timesWithRates, more.timesWithRates),
        steps + more.steps,
        loneSteps + more.loneSteps,
        Math.max(mostAgents, more.mostAgents),
        Math.max(extent, more.extent),
        squaredMoves);
  }
}
