package dev.kinetic.core.policy;

import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.UnitDerivatives;
import java.util.Arrays;

/** One layer of a stack on a tile of agents, going forward. For use by one thread. */
final class ForwardLayer {
  final Layer layer;
  final int fanIn;

  /** Where its parameters start among the stack's. */
  final int offset;

  /** A row for each unit, and room for what the next layer appends. */
  final float[] output;

  /**
   * One tile, or an LSTM cell's three. After {@link #runWithSlopes} they hold the derivative of
   * each unit by its sums.
   */
  final float[][] slopes;

  private final Tiles tiles;
  private final float[][] matrices;
  private final float[] scratch;
  private final UnitDerivatives units;

  ForwardLayer(LayerStack stack, int index, Tiles tiles) {
    this.tiles = tiles;
    layer = stack.layers().get(index);
    fanIn = stack.fanIn(index);
    offset = stack.offset(index);
    output = Tiles.tile(layer.units() + stack.inputs() + 1);
    scratch = Tiles.tile(layer.units());
    slopes = new float[layer.sums() / layer.units()][];
    matrices = new float[slopes.length][];
    Arrays.setAll(slopes, part -> Tiles.tile(layer.units()));
    Arrays.setAll(matrices, part -> Tiles.matrix(layer.units(), fanIn));
    units = new UnitDerivatives(layer, layer.units() * Tiles.AGENTS);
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
          matrices[part][Tiles.weight(unit, input == fanIn ? -1 : input, fanIn)] =
              parameters[parameter(part, unit, input)];
        }
      }
    }
  }

  void run(float[] x) {
    if (layer instanceof Layer.Dense) {
      tiles.weigh(output, layer.units(), matrices[0], x, fanIn);
      layer.activation().apply(output, scratch, layer.units() * Tiles.AGENTS);
    } else {
      runWithSlopes(x);
    }
  }

  void runWithSlopes(float[] x) {
    for (int part = 0; part < slopes.length; part++) {
      tiles.weigh(slopes[part], layer.units(), matrices[part], x, fanIn);
    }
    units.activate(0, slopes, output);
  }
}
