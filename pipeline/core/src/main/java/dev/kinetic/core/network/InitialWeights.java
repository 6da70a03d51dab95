package dev.kinetic.core.network;

import dev.kinetic.core.numeric.Keys;
import java.util.ArrayList;
import java.util.List;

/** The weights from which training starts: uniform, of variance 1/inputs in the hidden layers. */
public final class InitialWeights {
  private InitialWeights() {}

  /** A small output layer starts the network near the mean, with little noise to unlearn. */
  public static LayerStack draw(int inputs, List<Layer> hidden, int outputs, long key) {
    return draw(inputs, hidden, outputs, false, 0.1, key);
  }

  /** With a linear path, and an output layer of zeros. */
  public static LayerStack silent(int inputs, List<Layer> hidden, int outputs, long key) {
    return draw(inputs, hidden, outputs, true, 0, key);
  }

  private static LayerStack draw(
      int inputs, List<Layer> hidden, int outputs, boolean linearPath, double lastSize, long key) {
    List<Layer> layers = new ArrayList<>(hidden);
    layers.add(new Layer.Dense(outputs, Activation.IDENTITY));
    float[] parameters =
        new float[Math.toIntExact(LayerStack.parameterCount(inputs, layers, linearPath))];
    int at = 0;
    for (int index = 0; index < layers.size(); index++) {
      int width = LayerStack.fanIn(index, inputs, layers, linearPath);
      double reach = Math.sqrt(3.0 / width) * (index == hidden.size() ? lastSize : 1);
      for (int end = at + (width + 1) * layers.get(index).sums(); at < end; at++) {
        parameters[at] = (float) (reach * (2 * Keys.uniform(Keys.child(key, at)) - 1));
      }
    }
    return new LayerStack(inputs, layers, linearPath, parameters);
  }
}
