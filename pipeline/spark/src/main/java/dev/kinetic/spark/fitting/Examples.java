package dev.kinetic.spark.fitting;

import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.PairEncoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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
    double[][] rows = new double[pairs.size][count];
    double[] scratch = new double[PairBatch.CAPACITY];
    for (int index = 0; index < count; index++) {
      double[] column = encoding.input(index, pairs, scratch);
      for (int row = 0; row < pairs.size; row++) {
        rows[row][index] = column[row];
      }
    }
    return rows;
  }

  public static double norm(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value * value;
    }
    return Math.sqrt(sum);
  }

  private static double goal(Cost cost, PairBatch pairs, int axis, int row) {
    int driven = pairs.shape.drivenOffset() + axis;
    return cost.goal(axis, pairs.a[driven][row], pairs.b[driven][row]);
  }
}
