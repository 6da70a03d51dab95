package dev.kinetic.core.network;

import java.util.Arrays;

/**
 * One layer on a panel of agents, going back. It adds up its weights' gradient over many panels.
 */
public final class ReverseLayer {
  /** The derivative by each number that the layer read. */
  public final float[] byInput;

  private final ForwardLayer forward;
  private final Panels panels;
  private final int units;
  private final int fanIn;
  private final float[][] transposed;
  private final float[][] strands;
  private final float[] share;
  private final float[][] rows;

  public ReverseLayer(ForwardLayer forward, Panels panels) {
    this.forward = forward;
    this.panels = panels;
    units = forward.layer.units();
    fanIn = forward.fanIn;
    byInput = Panels.panel(fanIn);
    share = Panels.panel(fanIn);
    rows = panels.scratch(units);
    transposed = new float[forward.slopes.length][];
    strands = new float[forward.slopes.length][];
    Arrays.setAll(transposed, part -> Panels.matrix(fanIn, units));
    Arrays.setAll(strands, part -> Panels.strands(units, fanIn + 1));
  }

  /** Takes new weights, and starts their gradient from zero. */
  public void load(float[] parameters) {
    for (int part = 0; part < transposed.length; part++) {
      Arrays.fill(strands[part], 0);
      for (int unit = 0; unit < units; unit++) {
        for (int input = 0; input < fanIn; input++) {
          transposed[part][Panels.weight(input, unit, units)] =
              parameters[forward.parameter(part, unit, input)];
        }
      }
    }
  }

  /** Follows a forward run with slopes on x, whose next row it fills with ones. */
  public void run(float[] x, float[] byOutput) {
    Arrays.fill(x, fanIn * Panels.AGENTS, (fanIn + 1) * Panels.AGENTS, 1);
    for (int part = 0; part < transposed.length; part++) {
      float[] bySums = forward.slopes[part];
      multiply(bySums, byOutput, units * Panels.AGENTS);
      panels.correlate(strands[part], bySums, units, x, fanIn + 1);
      panels.weigh(part == 0 ? byInput : share, fanIn, transposed[part], bySums, units, rows);
      if (part > 0) {
        add(byInput, share);
      }
    }
  }

  /** Writes this layer's part of the gradient. */
  public void readGradient(double[] gradient) {
    for (int part = 0; part < strands.length; part++) {
      for (int unit = 0; unit < units; unit++) {
        for (int input = 0; input <= fanIn; input++) {
          int first = Panels.strand(unit, input, fanIn + 1);
          double sum = 0;
          for (int strand = 0; strand < Panels.STRANDS; strand++) {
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
