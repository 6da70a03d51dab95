package dev.kinetic.spark.train;

import dev.kinetic.core.network.PairEncoding;
import dev.kinetic.core.network.Scaling;
import dev.kinetic.core.network.TimeScale;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.spark.fitting.Example;
import dev.kinetic.spark.fitting.FixedTree;
import dev.kinetic.spark.fitting.LeastSquares;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.mllib.linalg.Vector;
import org.apache.spark.mllib.linalg.Vectors;
import org.apache.spark.mllib.stat.MultivariateOnlineSummarizer;

/**
 * The scaling of a network, fitted on the train split, and the training rows that it gives.
 *
 * @param typicalSize the mean size of the truth, in units of the time scale
 */
record Scaler(Scaling scaling, double typicalSize) implements Serializable {
  /** A truth under this share of the typical size weighs no more than one at it. */
  private static final double SIZE_FLOOR = 0.01;

  /** An input that varies by less than this share of its mean is constant in single precision. */
  private static final double CONSTANT = 1e-6;

  private static final int MOST_DEGREE = 8;
  private static final int SAMPLES_PER_DEGREE = 1000;

  static Scaler fit(JavaRDD<Example> examples, long count, PairEncoding encoding, Interval dt) {
    TimeScale time = dt.length() == 0 ? TimeScale.none(dt) : timeScale(examples, count, dt);
    MultivariateOnlineSummarizer summary =
        FixedTree.reduce(examples, own -> sumUp(own, time), MultivariateOnlineSummarizer::merge);
    Vector mean = summary.mean();
    Vector deviation =
        Vectors.dense(Arrays.stream(summary.variance().toArray()).map(Math::sqrt).toArray());
    Vector least = summary.min();
    Vector most = summary.max();
    List<Scaling.Input> inputs = new ArrayList<>();
    int at = 0;
    for (String name : encoding.inputNames()) {
      boolean varies = deviation.apply(at) > Math.max(CONSTANT * Math.abs(mean.apply(at)), 1e-30);
      Interval range = new Interval(least.apply(at), most.apply(at));
      inputs.add(
          new Scaling.Input(name, mean.apply(at), varies ? 1 / deviation.apply(at) : 0, range));
      at++;
    }
    List<Scaling.Output> outputs = new ArrayList<>();
    for (String name : encoding.outputNames()) {
      outputs.add(new Scaling.Output(name, mean.apply(at), deviation.apply(at)));
      at++;
    }
    return new Scaler(new Scaling(inputs, outputs, time), mean.apply(at));
  }

  /** The length of a row: the inputs, the outputs, and a weight for each output's error. */
  int rowLength() {
    return scaling.inputs().size() + 2 * scaling.outputs().size();
  }

  /** The examples' rows, one after another. */
  float[] rows(List<Example> examples) {
    float[] rows = new float[examples.size() * rowLength()];
    int inputs = scaling.inputs().size();
    int outputs = scaling.outputs().size();
    int at = 0;
    for (Example example : examples) {
      for (int k = 0; k < inputs; k++) {
        Scaling.Input input = scaling.inputs().get(k);
        rows[at + k] = (float) ((example.inputs()[k] - input.mean()) * input.factor());
      }
      double time = scaling.time().at(example.dt());
      double size = example.size() / time + SIZE_FLOOR * typicalSize;
      for (int j = 0; j < outputs; j++) {
        Scaling.Output output = scaling.outputs().get(j);
        if (output.deviation() > 0 && size > 0) {
          double value = (example.outputs()[j] / time - output.mean()) / output.deviation();
          double weight = output.deviation() * example.sensitivities()[j] / size;
          rows[at + inputs + j] = (float) value;
          rows[at + inputs + outputs + j] = (float) weight;
        }
      }
      at += rowLength();
    }
    return rows;
  }

  private static MultivariateOnlineSummarizer sumUp(Iterator<Example> examples, TimeScale time) {
    MultivariateOnlineSummarizer summary = new MultivariateOnlineSummarizer();
    examples.forEachRemaining(example -> summary.add(vector(example, time)));
    return summary;
  }

  private static Vector vector(Example example, TimeScale time) {
    int inputs = example.inputs().length;
    double[] values = Arrays.copyOf(example.inputs(), inputs + example.outputs().length + 1);
    double scale = time.at(example.dt());
    for (int j = 0; j < example.outputs().length; j++) {
      values[inputs + j] = example.outputs()[j] / scale;
    }
    values[values.length - 1] = example.size() / scale;
    return Vectors.dense(values);
  }

  private static TimeScale timeScale(JavaRDD<Example> examples, long count, Interval dt) {
    int terms = 1 + (int) Math.min(MOST_DEGREE, 1 + count / SAMPLES_PER_DEGREE);
    TimeScale flat = TimeScale.none(dt);
    JavaRDD<double[]> rows =
        examples.map(
            example -> {
              double[] row = new double[terms + 1];
              if (example.strength() > 0 && Double.isFinite(example.strength())) {
                double position = flat.position(example.dt());
                Arrays.setAll(row, power -> power == 0 ? 1 : row[power - 1] * position);
                row[terms] = StrictMath.log(example.strength());
              }
              return row;
            });
    double[] coefficients = LeastSquares.fit(rows, terms, 1)[0];
    return new TimeScale(dt, Arrays.stream(coefficients).boxed().toList());
  }
}
