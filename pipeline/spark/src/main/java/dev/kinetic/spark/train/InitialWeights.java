package dev.kinetic.spark.train;

import dev.kinetic.core.network.Activation;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.numeric.Keys;
import java.util.ArrayList;
import java.util.List;

/** The weights from which training starts. */
final class InitialWeights {
  private InitialWeights() {}

  /** The hidden layers and a linear output layer, with uniform weights of variance 1/inputs. */
  static LayerStack draw(int inputs, List<Layer> hidden, int outputs, long key) {
    List<Layer> layers = new ArrayList<>(hidden);
    layers.add(new Layer.Dense(outputs, Activation.IDENTITY));
    float[] parameters = new float[Math.toIntExact(LayerStack.parameterCount(inputs, layers))];
    int at = 0;
    int width = inputs;
    for (int index = 0; index < layers.size(); index++) {
      Layer layer = layers.get(index);
      // A small output layer starts the network near the mean, with little noise to unlearn.
      double reach = Math.sqrt(3.0 / width) * (index == hidden.size() ? 0.1 : 1);
      for (int end = at + (width + 1) * layer.sums(); at < end; at++) {
        parameters[at] = (float) (reach * (2 * Keys.uniform(Keys.child(key, at)) - 1));
      }
      width = layer.units();
    }
    return new LayerStack(inputs, layers, parameters);
  }
}
