package dev.kinetic.core.network;

import java.util.Arrays;

/** One layer of a stack on a panel of agents, going forward. For use by one thread. */
public final class ForwardLayer {
  final Layer layer;
  final int fanIn;

  /** Where its parameters start among the stack's. */
  final int offset;

  /** A row for each unit, and room for what the next layer appends. */
  final float[] output;

  /**
   * One panel, or an LSTM cell's three. After a run with slopes they hold the derivative of each
   * unit by its sums.
   */
  final float[][] slopes;

  private final Panels panels;
  private final float[][] matrices;
  private final float[] scratch;
  private final float[][] rows;
  private final UnitDerivatives units;

  ForwardLayer(LayerStack stack, int index, Panels panels) {
    this.panels = panels;
    layer = stack.layers().get(index);
    fanIn = stack.fanIn(index);
    offset = stack.offset(index);
    output = Panels.panel(layer.units() + stack.inputs() + 1);
    scratch = Panels.panel(layer.units());
    rows = panels.scratch(fanIn);
    slopes = new float[layer.sums() / layer.units()][];
    matrices = new float[slopes.length][];
    Arrays.setAll(slopes, part -> Panels.panel(layer.units()));
    Arrays.setAll(matrices, part -> Panels.matrix(layer.units(), fanIn));
    units = new UnitDerivatives(layer, layer.units() * Panels.AGENTS);
  }

  /** The place of a parameter among the stack's. The input {@link #fanIn} is the bias. */
  int parameter(int part, int unit, int input) {
    int sum = part * layer.units() + unit;
    return offset + (input == fanIn ? layer.sums() * fanIn + sum : sum * fanIn + input);
  }

  void load(float[] parameters) {
    for (int part = 0; part < matrices.length; part++) {
      for (int unit = 0; unit < layer.units(); unit++) {
        for (int input = 0; input <= fanIn; input++) {
          matrices[part][Panels.weight(unit, input == fanIn ? -1 : input, fanIn)] =
              parameters[parameter(part, unit, input)];
        }
      }
    }
  }

  void run(float[] x, boolean withSlopes) {
    if (layer instanceof Layer.Dense && !withSlopes) {
      panels.weigh(output, layer.units(), matrices[0], x, fanIn, rows);
      layer.activation().apply(output, scratch, layer.units() * Panels.AGENTS);
      return;
    }
    for (int part = 0; part < slopes.length; part++) {
      panels.weigh(slopes[part], layer.units(), matrices[part], x, fanIn, rows);
    }
    units.activate(0, slopes, output);
  }
}
