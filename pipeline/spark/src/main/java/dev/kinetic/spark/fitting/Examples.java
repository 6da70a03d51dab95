package dev.kinetic.spark.fitting;

import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.PairEncoding;
import dev.kinetic.core.numeric.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Turns samples into examples for control and next-state networks. */
public final class Examples {
  private Examples() {}

  /** An example for each sample of the block. */
  public static List<Example> of(SampleBlock block, Model model, Learns learns) {
    int d = model.shape().dimension();
    PairBatch pairs = new PairBatch(model.shape());
    block.copyTo(pairs);
    double[][] inputs = inputs(PairEncoding.of(learns, model), pairs);
    double[] ones = new double[2 * d];
    Arrays.fill(ones, 1);
    List<Example> examples = new ArrayList<>();
    for (int row = 0; row < block.size(); row++) {
      double dt = pairs.dt[row];
      double[] outputs = new double[2 * d];
      double[] truth = new double[2 * d];
      double[] offGoal = new double[2 * d];
      for (int j = 0; j < 2 * d; j++) {
        double y = (j < d ? pairs.a : pairs.b)[model.shape().drivenOffset() + j % d][row];
        offGoal[j] = y - goal(model.cost(), pairs, j % d, row);
        if (learns == Learns.NEXT_STATE) {
          outputs[j] = (block.next(j)[row] - y) / dt;
          truth[j] = block.next(j)[row] / dt;
        } else {
          outputs[j] = block.control(j)[row];
          truth[j] = outputs[j];
        }
      }
      double strength = norm(outputs) / norm(offGoal);
      examples.add(new Example(dt, inputs[row], outputs, ones, norm(truth), strength));
    }
    return examples;
  }

  /** A frozen batch's inputs, a row a pair. */
  public static double[][] inputs(PairEncoding encoding, PairBatch pairs) {
    int count = encoding.inputNames().size();
    List<double[]> columns =
        IntStream.range(0, count)
            .mapToObj(index -> encoding.input(index, pairs, new double[pairs.size]))
            .toList();
    return Columns.transposed(columns, pairs.size);
  }

  public static double norm(double[] values) {
    return Math.sqrt(Columns.dot(values, values));
  }

  private static double goal(Cost cost, PairBatch pairs, int axis, int row) {
    int driven = pairs.shape.drivenOffset() + axis;
    return cost.goal(axis, pairs.a[driven][row], pairs.b[driven][row]);
  }
}
