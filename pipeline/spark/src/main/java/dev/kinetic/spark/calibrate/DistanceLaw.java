package dev.kinetic.spark.calibrate;

import dev.kinetic.core.model.Shape;
import dev.kinetic.core.numeric.Accumulate;
import dev.kinetic.core.numeric.Columns;
import dev.kinetic.core.problem.Domain;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The interaction against distance, with no formula assumed. The rates are regressed on each
 * agent's mean of x* − x, and in second order of v* − v, over its partners in each bin of distance.
 * The factors are the attraction and the alignment in that bin. The fitted model's drift goes
 * through the same regression, so the two can be compared whatever the model's form.
 */
final class DistanceLaw {
  private static final List<String> TERMS = List.of("attraction", "alignment");
  private static final int MOST_BINS = 12;
  private static final int STEPS_PER_BIN = 50;
  private static final double MOST_PAIRS = 2e7;
  private static final double PAIRS_FOR_EDGES = 2e5;

  private final Shape shape;
  private final Domain domain;
  private final List<Frame> frames;
  private final double pairs;

  /** From one agent to each of its frame: the gap in each column of the state, and r². */
  private final double[][] gaps;

  private final double[] squaredDistances;

  /** The squared distances at which the bins after the first begin. */
  private final double[] edges;

  private final double[] distanceSums;
  private final long[] pairCounts;

  DistanceLaw(Problem problem, List<Frame> frames) {
    this.frames = frames;
    shape = problem.shape();
    domain = problem.domain();
    int mostAgents = frames.stream().mapToInt(Frame::agents).max().orElseThrow();
    pairs = frames.stream().mapToDouble(frame -> (double) frame.steps() * frame.agents()).sum();
    gaps = new double[shape.width()][mostAgents];
    squaredDistances = new double[mostAgents];
    edges = edges(mostAgents);
    distanceSums = new double[edges.length + 1];
    pairCounts = new long[edges.length + 1];
  }

  /** Adds both curves of each term. What an agent would do alone is taken off first. */
  void addTo(Curves curves, Predictor together, Predictor alone) {
    int bins = pairCounts.length;
    int terms = shape.order() * bins;
    Sums recorded = new Sums(1, terms);
    double[] fitted = new double[terms];
    int stride = (int) Math.ceil(pairs / MOST_PAIRS);
    long seen = 0;
    for (Frame frame : frames) {
      double[][] drift = together.predict(frame).driven;
      double[][] own = alone.predict(frame).driven;
      for (int agent = 0; agent < frame.agents(); agent++) {
        if (!frame.hasRate(agent) || seen++ % stride != 0) {
          continue;
        }
        double[][] features = features(frame, agent);
        for (int axis = 0; axis < features.length; axis++) {
          double rate = frame.rates()[axis][agent];
          Accumulate.scaled(recorded.scores[0], rate - own[axis][agent], features[axis], terms);
          Accumulate.scaled(fitted, drift[axis][agent] - own[axis][agent], features[axis], terms);
          for (int term = 0; term < terms; term++) {
            Accumulate.scaled(
                recorded.information[term], features[axis][term], features[axis], term + 1);
          }
          recorded.errors += Math.pow(rate - drift[axis][agent], 2);
          recorded.numbers++;
        }
      }
    }
    Information information =
        new Information(
            recorded, DoubleStream.generate(() -> 1).limit(terms).toArray(), any -> true);
    RealMatrix inverse = information.inverse();
    double[] ofRecording = inverse.operate(recorded.gradient());
    double[] ofModel = inverse.operate(fitted);
    for (int term = 0; term < terms; term++) {
      if (information.acts(term)) {
        double margin =
            1.96
                * Math.sqrt(
                    recorded.errors / (double) recorded.numbers * inverse.getEntry(term, term));
        double distance = distanceSums[term % bins] / (double) pairCounts[term % bins];
        curves.add(
            "law", TERMS.get(term / bins), distance, ofRecording[term], margin, ofModel[term]);
      }
    }
  }

  /** By axis, and then by term and bin. */
  private double[][] features(Frame frame, int agent) {
    int d = shape.dimension();
    int bins = pairCounts.length;
    double[][] features = new double[d][shape.order() * bins];
    double share = 1.0 / (frame.agents() - 1);
    lookFrom(frame, agent);
    for (int other = 0; other < frame.agents(); other++) {
      if (other == agent) {
        continue;
      }
      // Most partners are far.
      int bin = edges.length;
      while (bin > 0 && squaredDistances[other] < edges[bin - 1]) {
        bin--;
      }
      distanceSums[bin] += Math.sqrt(squaredDistances[other]);
      pairCounts[bin]++;
      for (int term = 0; term < shape.order(); term++) {
        for (int axis = 0; axis < d; axis++) {
          features[axis][term * bins + bin] += share * gaps[term * d + axis][other];
        }
      }
    }
    return features;
  }

  /** Each bin holds a fixed multiple of the pairs before it, from the nearest neighbours on. */
  private double[] edges(int mostAgents) {
    DoubleStream.Builder found = DoubleStream.builder();
    int stride = (int) Math.ceil(pairs / PAIRS_FOR_EDGES);
    long steps = 0;
    for (Frame frame : frames) {
      for (int agent = 0; agent < frame.agents(); agent++) {
        if (frame.hasRate(agent) && steps++ % stride == 0) {
          lookFrom(frame, agent);
          Arrays.stream(squaredDistances, 0, frame.agents()).filter(r2 -> r2 > 0).forEach(found);
        }
      }
    }
    double[] sorted = found.build().sorted().toArray();
    int bins = sorted.length == 0 ? 1 : (int) Math.min(MOST_BINS, 1 + steps / STEPS_PER_BIN);
    double nearest = Math.min(1.0 / bins, 0.5 / mostAgents);
    return IntStream.range(0, bins - 1)
        .mapToDouble(
            edge -> sorted[(int) (sorted.length * Math.pow(nearest, 1 - edge / (bins - 1.0)))])
        .distinct()
        .toArray();
  }

  private void lookFrom(Frame frame, int agent) {
    int n = frame.agents();
    for (int column = 0; column < gaps.length; column++) {
      double[] values = frame.rows()[column];

      for (int other = 0; other < n; other++) {
        gaps[column][other] = domain.way(column, values[agent], values[other]);
      }
    }
    Columns.squaredNorm(squaredDistances, gaps, 0, shape.dimension(), n);
  }
}
