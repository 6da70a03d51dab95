package dev.kinetic.spark.train;

import dev.kinetic.core.network.Layer;
import java.util.Collection;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.optimize.api.TrainingListener;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.learning.config.IUpdater;

/**
 * Describes a {@link ColumnLayer} to DL4J. Its parameters are a dense layer's, one for each sum.
 */
final class ColumnLayerConfiguration extends DenseLayer {
  private static final long serialVersionUID = 1L;

  private final Layer layer;

  ColumnLayerConfiguration(int inputs, Layer layer, IUpdater updater) {
    this.layer = layer;
    setNIn(inputs);
    setNOut(layer.sums());
    setIUpdater(updater);
  }

  @Override
  public InputType getOutputType(int layerIndex, InputType inputType) {
    return InputType.feedForward(layer.units());
  }

  @Override
  public ColumnLayer instantiate(
      NeuralNetConfiguration configuration,
      Collection<TrainingListener> listeners,
      int layerIndex,
      INDArray parameters,
      boolean initialize,
      DataType type) {
    ColumnLayer instance = new ColumnLayer(configuration, type, layer);
    instance.setListeners(listeners);
    instance.setIndex(layerIndex);
    instance.setParamsViewArray(parameters);
    instance.setParamTable(initializer().init(configuration, parameters, initialize));
    return instance;
  }
}
