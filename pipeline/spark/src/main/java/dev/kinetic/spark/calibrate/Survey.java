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

/** What a first pass over the frames finds: their times and sizes, and how far agents move. */
final class Survey implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * An agent this many usual moves from a wall, in each frame that a rate spans, is clear of it.
   */
  private static final int MOVES_TO_A_WALL = 3;

  /** The times of the frames with two agents or more, and of those that have a rate too. */
  private double[] times = {};

  private double[] timesWithRates = {};
  private long steps;
  private long loneSteps;
  private int mostAgents;
  private double extent;
  private final double[] squaredMoves;

  private Survey(int dimension) {
    squaredMoves = new double[dimension];
  }

  static Survey of(JavaRDD<Frame> frames, Problem problem) {
    Survey survey = FixedTree.reduce(frames, own -> of(own, problem), Survey::add);
    Arrays.sort(survey.times);
    Arrays.sort(survey.timesWithRates);
    return survey;
  }

  /** The rates in frames of two agents or more. */
  long steps() {
    return steps;
  }

  /** The rates of agents that have no partner in their frame. */
  long loneSteps() {
    return loneSteps;
  }

  int mostAgents() {
    return mostAgents;
  }

  /** The greatest width of a frame on any axis. */
  double extent() {
    return extent;
  }

  double[] times() {
    return times;
  }

  double[] timesWithRates() {
    return timesWithRates;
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
    Survey survey = new Survey(d);
    DoubleStream.Builder times = DoubleStream.builder();
    DoubleStream.Builder timesWithRates = DoubleStream.builder();
    while (frames.hasNext()) {
      Frame frame = frames.next();
      if (frame.agents() == 1) {
        survey.loneSteps += frame.steps();
        continue;
      }
      times.add(frame.time());
      if (frame.steps() > 0) {
        timesWithRates.add(frame.time());
      }
      survey.steps += frame.steps();
      survey.mostAgents = Math.max(survey.mostAgents, frame.agents());
      for (int axis = 0; axis < d; axis++) {
        var range = Arrays.stream(frame.rows()[axis]).summaryStatistics();
        survey.extent = Math.max(survey.extent, range.getMax() - range.getMin());
        double[] speeds =
            problem.shape().order() == 1 ? frame.rates()[axis] : frame.rows()[d + axis];
        for (int i = 0; i < frame.agents(); i++) {
          double move = frame.hasRate(i) ? speeds[i] * frame.dt() : 0;
          survey.squaredMoves[axis] += move * move;
        }
      }
    }
    survey.times = times.build().toArray();
    survey.timesWithRates = timesWithRates.build().toArray();
    return survey;
  }

  private Survey add(Survey more) {
    times = ArrayUtils.addAll(times, more.times);
    timesWithRates = ArrayUtils.addAll(timesWithRates, more.timesWithRates);
    steps += more.steps;
    loneSteps += more.loneSteps;
    mostAgents = Math.max(mostAgents, more.mostAgents);
    extent = Math.max(extent, more.extent);
    Arrays.setAll(squaredMoves, axis -> squaredMoves[axis] + more.squaredMoves[axis]);
    return this;
  }
}
