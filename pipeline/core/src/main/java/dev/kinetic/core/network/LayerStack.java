package dev.kinetic.core.network;

import dev.kinetic.core.InputException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Layers with their weights. Immutable.
 *
 * <p>The parameters are flat, layer after layer. A layer with two inputs and three sums holds
 * {@code w11 w12 w21 w22 w31 w32 b1 b2 b3}. With a <em>linear path</em>, the last layer reads the
 * layer before it and then the stack's own inputs.
 */
public final class LayerStack implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int inputs;
  private final List<Layer> layers;
  private final boolean linearPath;
  private final float[] parameters;

  /** Layers without a linear path. */
  public LayerStack(int inputs, List<Layer> layers, float[] parameters) {
    this(inputs, layers, false, parameters);
  }

  public LayerStack(int inputs, List<Layer> layers, boolean linearPath, float[] parameters) {
    this.inputs = inputs;
    this.layers = List.copyOf(layers);
    this.linearPath = linearPath && layers.size() > 1;
    this.parameters = parameters.clone();
    if (layers.isEmpty() || parameters.length != parameterCount(inputs, layers, linearPath)) {
      throw new InputException(
          "%d weights do not fit the layers %s on %d inputs"
              .formatted(parameters.length, layers, inputs));
    }
  }

  /** The count of weights and biases in these layers, without a linear path. */
  public static long parameterCount(int inputs, List<Layer> layers) {
    return parameterCount(inputs, layers, false);
  }

  public static long parameterCount(int inputs, List<Layer> layers, boolean linearPath) {
    return before(layers.size(), inputs, layers, linearPath);
  }

  /** The count of numbers that the layer of this index reads. */
  public static int fanIn(int index, int inputs, List<Layer> layers, boolean linearPath) {
    if (index == 0) {
      return inputs;
    }
    return layers.get(index - 1).units() + (linearPath && index == layers.size() - 1 ? inputs : 0);
  }

  public int fanIn(int index) {
    return fanIn(index, inputs, layers, linearPath);
  }

  /** Where the parameters of the layer of this index start. */
  public int offset(int index) {
    return (int) before(index, inputs, layers, linearPath);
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

  public boolean hasLinearPath() {
    return linearPath;
  }

  /** A copy of the weights and biases. */
  public float[] parameters() {
    return parameters.clone();
  }

  /** The same layers with other weights and biases. */
  public LayerStack with(float[] others) {
    return new LayerStack(inputs, layers, linearPath, others);
  }

  /** The hidden layers in words. */
  public String describe() {
    List<Layer> hidden = layers.subList(0, layers.size() - 1);
    return hidden.isEmpty()
        ? "linear"
        : hidden.stream().map(Layer::toString).collect(Collectors.joining(", "));
  }

  private static long before(int end, int inputs, List<Layer> layers, boolean linearPath) {
    long count = 0;
    for (int index = 0; index < end; index++) {
      count += (fanIn(index, inputs, layers, linearPath) + 1L) * layers.get(index).sums();
    }
    return count;
  }
}
