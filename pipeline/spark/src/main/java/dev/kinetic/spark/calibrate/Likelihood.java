package dev.kinetic.spark.calibrate;

import dev.kinetic.core.InputException;
import dev.kinetic.core.problem.Problem;
import dev.kinetic.spark.fitting.FixedTree;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/** The likelihood of some frames. Each trial is one job, whose sums have a fixed order. */
record Likelihood(
    Unknowns unknowns, JavaRDD<Frame> frames, Blocks blocks, Predictor.Kind partners) {
  /** The same for other frames. */
  Likelihood on(JavaRDD<Frame> others) {
    return new Likelihood(unknowns, others, blocks, partners);
  }

  /** With the derivatives from differences of these widths, or without any if there are none. */
  Trial at(double[] values, double[] widths) {
    List<Problem> problems = new ArrayList<>();
    int[] lower = new int[widths.length];
    try {
      problems.add(unknowns.problem(values));
      for (int k = 0; k < widths.length; k++) {
        double ahead = unknowns.isWide(values, widths, k) ? widths[k] / 2 : widths[k];
        problems.add(unknowns.problem(moved(values, k, ahead)));
      }
      for (int k = 0; k < widths.length; k++) {
        if (unknowns.isWide(values, widths, k)) {
          lower[k] = problems.size();
          problems.add(unknowns.problem(moved(values, k, -widths[k] / 2)));
        }
      }
    } catch (InputException e) {
      return Trial.failed(String.valueOf(e.getMessage()));
    }
    Task task = new Task(values, widths, problems, lower, unknowns.hasNoise(), blocks, partners);
    return FixedTree.reduce(frames, task::run, Trial::add);
  }

  private static double[] moved(double[] values, int parameter, double by) {
    double[] moved = values.clone();
    moved[parameter] += by;
    return moved;
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Task(
      double[] values,
      double[] widths,
      List<Problem> problems,
      int[] lower,
      boolean hasNoise,
      Blocks blocks,
      Predictor.Kind partners)
      implements Serializable {
    Trial run(Iterator<Frame> frames) {
      int dimension = problems.get(0).shape().dimension();
      List<Sums> sums =
          Stream.generate(() -> new Sums(dimension, widths.length)).limit(blocks.count()).toList();
      double time = Double.NaN;
      try {
        FrameLikelihood likelihood =
            new FrameLikelihood(
                problems.stream().map(partners::of).toList(), lower, widths, hasNoise);
        while (frames.hasNext()) {
          Frame frame = frames.next();
          time = frame.time();
          likelihood.add(frame, sums.get(blocks.at(time)));
        }
      } catch (InputException e) {
        String place =
            Double.isNaN(time) ? "" : "in the frame at time " + Estimates.show(time) + ", ";
        return Trial.failed(place + e.getMessage());
      }
      return new Trial(values, widths, sums, "");
    }
  }
}
