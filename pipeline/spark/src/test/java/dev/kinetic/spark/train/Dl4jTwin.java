package dev.kinetic.spark.train;

import dev.kinetic.core.network.Activation;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.LSTM;
import org.deeplearning4j.nn.conf.layers.LossLayer;
import org.deeplearning4j.nn.conf.layers.recurrent.LastTimeStep;
import org.deeplearning4j.nn.conf.preprocessor.FeedForwardToRnnPreProcessor;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.lossfunctions.ILossFunction;

/** A stack of layers rebuilt from DL4J's own dense and LSTM layers, as an oracle. */
final class Dl4jTwin {
  /** DL4J orders an LSTM's blocks as candidate, forget gate, output gate, input gate. */
  private static final int[] BLOCK_OF_OURS = {3, 0, 2};

  private Dl4jTwin() {}

  static MultiLayerNetwork of(LayerStack stack, ILossFunction loss) {
    NeuralNetConfiguration.ListBuilder list =
        new NeuralNetConfiguration.Builder().dataType(DataType.FLOAT).list();
    int width = stack.inputs();
    int index = 0;
    for (Layer layer : stack.layers()) {
      if (layer instanceof Layer.Lstm cell) {
        LSTM.Builder lstm = new LSTM.Builder().gateActivationFunction(theirs(cell.gate()));
        lstm.nIn(width).nOut(cell.units()).activation(theirs(cell.activation()));
        list.inputPreProcessor(index, new FeedForwardToRnnPreProcessor());
        list.layer(index++, new LastTimeStep(lstm.build()));
      } else {
        DenseLayer.Builder dense = new DenseLayer.Builder().nIn(width).nOut(layer.units());
        list.layer(index++, dense.activation(theirs(layer.activation())).build());
      }
      width = layer.units();
    }
    list.layer(index, new LossLayer.Builder(loss).activation(theirs(Activation.IDENTITY)).build());
    MultiLayerNetwork twin = new MultiLayerNetwork(list.build());
    twin.init();
    FloatBuffer parameters = FloatBuffer.wrap(stack.parameters());
    for (Place place : places(stack)) {
      twin.getParam(place.key()).putScalar(place.row(), place.column(), parameters.get());
    }
    return twin;
  }

  /** The twin's last gradient, in the order of {@link LayerStack#parameters}. */
  static float[] gradient(MultiLayerNetwork twin, LayerStack stack) {
    FloatBuffer gradient = FloatBuffer.allocate(stack.parameters().length);
    for (Place place : places(stack)) {
      INDArray values = twin.gradient().getGradientFor(place.key());
      gradient.put(values.getFloat(place.row(), place.column()));
    }
    return gradient.array();
  }

  private record Place(String key, int row, int column) {}

  private static List<Place> places(LayerStack stack) {
    List<Place> places = new ArrayList<>();
    int width = stack.inputs();
    int index = 0;
    for (Layer layer : stack.layers()) {
      for (int sum = 0; sum < layer.sums(); sum++) {
        for (int input = 0; input < width; input++) {
          places.add(new Place(index + "_W", input, column(layer, sum)));
        }
      }
      for (int sum = 0; sum < layer.sums(); sum++) {
        places.add(new Place(index + "_b", 0, column(layer, sum)));
      }
      width = layer.units();
      index++;
    }
    return places;
  }

  private static int column(Layer layer, int sum) {
    int units = layer.units();
    return layer instanceof Layer.Lstm ? BLOCK_OF_OURS[sum / units] * units + sum % units : sum;
  }

  private static org.nd4j.linalg.activations.Activation theirs(Activation activation) {
    return org.nd4j.linalg.activations.Activation.valueOf(activation.name());
  }
}
