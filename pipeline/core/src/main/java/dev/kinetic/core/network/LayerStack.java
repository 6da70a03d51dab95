package dev.kinetic.core.network;

import dev.kinetic.core.InputException;
import java.io.Serializable;
import java.util.List;

/**
 * Layers with their weights. Immutable.
 *
 * <p>The parameters are flat, layer after layer. A layer with two inputs and three sums holds
 * {@code w11 w12 w21 w22 w31 w32 b1 b2 b3}.
 */
public final class LayerStack implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int inputs;
  private final List<Layer> layers;
  private final float[] parameters;

  public LayerStack(int inputs, List<Layer> layers, float[] parameters) {
    if (layers.isEmpty() || parameters.length != parameterCount(inputs, layers)) {
      throw new InputException(
          parameters.length
              + " weights do not fit the layers "
              + layers
              + " on "
              + inputs
              + " inputs");
    }
    this.inputs = inputs;
    this.layers = List.copyOf(layers);
    this.parameters = parameters.clone();
  }

  /** The count of weights and biases in these layers. */
  public static long parameterCount(int inputs, List<Layer> layers) {
    long count = 0;
    int width = inputs;
    for (Layer layer : layers) {
      count += (width + 1L) * layer.sums();
      width = layer.units();
    }
    return count;
  }

  public int inputs() {
    return inputs;
  }

  public int outputs() {
    return layers.get(layers.size() - 1).units();
  }

  public List<Layer> layers() {
    return layers;
  }

  /** A copy of the weights and biases. */
  public float[] parameters() {
    return parameters.clone();
  }

  /** An evaluator with its scratch space, for use by one thread. */
  public ForwardPass newPass() {
    return new ForwardPass(inputs, layers, parameters);
  }
}
