package dev.kinetic.core.policy;

import java.util.Arrays;

/** One layer on a tile of agents, going back. It adds up its weights' gradient over many tiles. */
final class ReverseLayer {
  /** The derivative by each number that the layer read. */
  final float[] byInput;

  private final ForwardLayer forward;
  private final Tiles tiles;
  private final int units;
  private final int fanIn;
  private final float[][] transposed;
  private final float[][] strands;
  private final float[] share;

  ReverseLayer(ForwardLayer forward, Tiles tiles) {
    this.forward = forward;
    this.tiles = tiles;
    units = forward.layer.units();
    fanIn = forward.fanIn;
    byInput = Tiles.tile(fanIn);
    share = Tiles.tile(fanIn);
    transposed = new float[forward.slopes.length][];
    strands = new float[forward.slopes.length][];
    Arrays.setAll(transposed, part -> Tiles.matrix(fanIn, units));
    Arrays.setAll(strands, part -> Tiles.strands(units, fanIn + 1));
  }

  /** Takes new weights, and starts their gradient from zero. */
  void load(float[] parameters) {
    for (int part = 0; part < transposed.length; part++) {
      Arrays.fill(strands[part], 0);
      for (int unit = 0; unit < units; unit++) {
        for (int input = 0; input < fanIn; input++) {
          transposed[part][Tiles.weight(input, unit, units)] =
              parameters[forward.parameter(part, unit, input)];
        }
      }
    }
  }

  /** Follows {@link ForwardLayer#runWithSlopes} on x, whose next row it fills with ones. */
  void run(float[] x, float[] byOutput) {
    Arrays.fill(x, fanIn * Tiles.AGENTS, (fanIn + 1) * Tiles.AGENTS, 1);
    for (int part = 0; part < transposed.length; part++) {
      float[] bySums = forward.slopes[part];
      multiply(bySums, byOutput, units * Tiles.AGENTS);
      tiles.correlate(strands[part], bySums, units, x, fanIn + 1);
      tiles.weigh(part == 0 ? byInput : share, fanIn, transposed[part], bySums, units);
      if (part > 0) {
        add(byInput, share);
      }
    }
  }

  /** Writes this layer's part of the gradient. */
  void readGradient(double[] gradient) {
    for (int part = 0; part < strands.length; part++) {
      for (int unit = 0; unit < units; unit++) {
        for (int input = 0; input <= fanIn; input++) {
          int first = Tiles.strand(unit, input, fanIn + 1);
          double sum = 0;
          for (int strand = 0; strand < Tiles.STRANDS; strand++) {
            sum += strands[part][first + strand];
          }
          gradient[forward.parameter(part, unit, input)] = sum;
        }
      }
    }
  }

  private static void multiply(float[] x, float[] factor, int n) {
    for (int i = 0; i < n; i++) {
      x[i] *= factor[i];
    }
  }

  private static void add(float[] x, float[] addend) {
    for (int i = 0; i < x.length; i++) {
      x[i] += addend[i];
    }
  }
}
