package dev.kinetic.core.network;

import java.util.Arrays;

/**
 * Evaluates a {@link LayerStack} on a {@link Panels panel} of agents or pairs. It allocates
 * nothing, and the result for one does not depend on the others. For use by one thread.
 */
public final class ForwardPass {
  /** The panel of inputs, which the caller fills. */
  public final float[] input;

  public final ForwardLayer[] layers;

  private final LayerStack stack;

  public ForwardPass(LayerStack stack, Panels panels) {
    this.stack = stack;
    input = Panels.panel(stack.inputs() + 1);
    layers = new ForwardLayer[stack.layers().size()];
    Arrays.setAll(layers, index -> new ForwardLayer(stack, index, panels));
    load(stack.parameters());
  }

  /** Takes other weights. */
  public void load(float[] parameters) {
    for (ForwardLayer layer : layers) {
      layer.load(parameters);
    }
  }

  /** Returns the panel of outputs. A {@link ReverseLayer} needs the slopes. */
  public float[] run(boolean withSlopes) {
    for (int index = 0; index < layers.length; index++) {
      float[] x = inputOf(index);
      if (index == layers.length - 1 && stack.hasLinearPath()) {
        int hidden = layers[index - 1].layer.units();
        System.arraycopy(input, 0, x, hidden * Panels.AGENTS, stack.inputs() * Panels.AGENTS);
      }
      layers[index].run(x, withSlopes);
    }
    return layers[layers.length - 1].output;
  }

  /** Takes the first n rows of some columns through the layers, a panel at a time. */
  public void run(float[][] inputs, float[][] outputs, int n) {
    for (int from = 0; from < n; from += Panels.AGENTS) {
      int count = Math.min(Panels.AGENTS, n - from);
      for (int index = 0; index < inputs.length; index++) {
        System.arraycopy(inputs[index], from, input, index * Panels.AGENTS, count);
      }
      float[] result = run(/* withSlopes= */ false);
      for (int index = 0; index < outputs.length; index++) {
        System.arraycopy(result, index * Panels.AGENTS, outputs[index], from, count);
      }
    }
  }

  /** The panel that a layer reads. */
  public float[] inputOf(int layer) {
    return layer == 0 ? input : layers[layer - 1].output;
  }
}
