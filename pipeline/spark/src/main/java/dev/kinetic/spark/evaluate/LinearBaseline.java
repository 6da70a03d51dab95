package dev.kinetic.spark.evaluate;

import dev.kinetic.core.model.Model;
import dev.kinetic.core.network.Activation;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.Network;
import dev.kinetic.core.network.PairEncoding;
import dev.kinetic.core.network.Scaling;
import dev.kinetic.core.network.TimeScale;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.spark.fitting.Example;
import dev.kinetic.spark.fitting.Examples;
import dev.kinetic.spark.fitting.LeastSquares;
import dev.kinetic.spark.fitting.SampleBlock;
import dev.kinetic.spark.settings.SampleSettings;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** The linear regression of a network's outputs on the pair's state and Δt. */
final class LinearBaseline {
  private LinearBaseline() {}

  /** The regression, as a network with no hidden layer. */
  static Network fit(
      JavaRDD<SampleBlock> train, Model model, Learns learns, SampleSettings samples) {
    PairEncoding encoding = PairEncoding.of(learns, model);
    List<Scaling.Input> inputs =
        encoding.inputNames().stream()
            .map(name -> centred(name, name.equals("dt") ? samples.dt() : samples.box()))
            .toList();
    List<Scaling.Output> outputs =
        encoding.outputNames().stream().map(name -> new Scaling.Output(name, 0, 1)).toList();
    // A constant Δt, the last input, would repeat the intercept.
    int used = samples.dt().length() == 0 ? inputs.size() - 1 : inputs.size();
    JavaRDD<double[]> rows =
        train
            .flatMap(block -> Examples.of(block, model, learns).iterator())
            .map(example -> row(example, inputs, used));
    double[][] coefficients = LeastSquares.fit(rows, used + 1, outputs.size());
    float[] parameters = new float[(inputs.size() + 1) * outputs.size()];
    for (int j = 0; j < outputs.size(); j++) {
      for (int k = 0; k < used; k++) {
        parameters[j * inputs.size() + k] = (float) coefficients[j][k];
      }
      parameters[inputs.size() * outputs.size() + j] = (float) coefficients[j][used];
    }
    List<Layer> layers = List.of(new Layer.Dense(outputs.size(), Activation.IDENTITY));
    return new Network(
        learns,
        new Scaling(inputs, outputs, TimeScale.none(samples.dt())),
        new LayerStack(inputs.size(), layers, parameters));
  }

  private static Scaling.Input centred(String name, Interval range) {
    double half = range.length() / 2;
    return new Scaling.Input(name, range.lower() + half, half > 0 ? 1 / half : 0, range);
  }

  private static double[] row(Example example, List<Scaling.Input> inputs, int used) {
    double[] row = new double[used + 1 + example.outputs().length];
    for (int k = 0; k < used; k++) {
      row[k] = (example.inputs()[k] - inputs.get(k).mean()) * inputs.get(k).factor();
    }
    row[used] = 1;
    System.arraycopy(example.outputs(), 0, row, used + 1, example.outputs().length);
    return row;
  }
}
