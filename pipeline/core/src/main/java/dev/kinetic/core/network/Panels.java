package dev.kinetic.core.network;

import dev.kinetic.core.simd.Simd;
import dev.kinetic.core.simd.VectorPanels;
import java.util.Arrays;

/**
 * Matrix products on <em>panels</em>. A panel is one array with a row of {@link #AGENTS} numbers
 * for each unit, so that a layer stays in the first-level cache and is activated by one long loop.
 *
 * <p>Both ways make the same fused multiply-adds in the same order, and so give the same bits.
 */
public enum Panels {
  PLAIN,
  VECTOR;

  public static final int AGENTS = VectorPanels.AGENTS;
  static final int STRANDS = VectorPanels.STRANDS;

  public static Panels fastest() {
    return Simd.available() ? VECTOR : PLAIN;
  }

  /** The products take rows four at a time. */
  static int padded(int rows) {
    return (rows + 3) / 4 * 4;
  }

  public static float[] panel(int rows) {
    return new float[padded(rows) * AGENTS];
  }

  /** Room for a matrix and its biases, in the order in which {@link #weigh} reads them. */
  static float[] matrix(int rows, int inputs) {
    return new float[padded(rows) * (inputs + 1)];
  }

  /** The place of a weight in a matrix. The input −1 is the bias. */
  static int weight(int row, int input, int inputs) {
    return (row / 4 * (inputs + 1) + input + 1) * 4 + row % 4;
  }

  /** Room for the running sums of {@link #correlate}. */
  static float[] strands(int rows, int inputs) {
    return new float[padded(rows) * even(inputs) * STRANDS];
  }

  /** The place of the first running sum for a row and an input. */
  static int strand(int row, int input, int inputs) {
    return ((row / 4 * even(inputs) + input) * 4 + row % 4) * STRANDS;
  }

  /** Room for the plain {@link #weigh} of so many inputs. */
  float[][] scratch(int inputs) {
    return new float[this == PLAIN ? inputs + 1 : 0][AGENTS];
  }

  /** out = matrix·x + biases. */
  void weigh(float[] out, int rows, float[] matrix, float[] x, int inputs, float[][] scratch) {
    if (this == PLAIN) {
      weighPlainly(out, rows, matrix, x, inputs, scratch);
      return;
    }
    for (int row = 0; row < rows; row += 4) {
      VectorPanels.weighFour(out, row * AGENTS, x, inputs, matrix, weight(row, -1, inputs));
    }
  }

  /** HotSpot vectorises a plain loop only if each row is an array of its own. */
  private static void weighPlainly(
      float[] out, int rows, float[] matrix, float[] x, int inputs, float[][] scratch) {
    for (int input = 0; input < inputs; input++) {
      System.arraycopy(x, input * AGENTS, scratch[input], 0, AGENTS);
    }
    float[] sums = scratch[inputs];
    for (int row = 0; row < padded(rows); row++) {
      Arrays.fill(sums, matrix[weight(row, -1, inputs)]);
      for (int input = 0; input < inputs; input++) {
        addScaled(sums, scratch[input], matrix[weight(row, input, inputs)]);
      }
      System.arraycopy(sums, 0, out, row * AGENTS, AGENTS);
    }
  }

  /** Adds y·x' to running sums. Agent i goes to strand i mod {@link #STRANDS}. */
  void correlate(float[] sums, float[] y, int rows, float[] x, int inputs) {
    for (int row = 0; row < rows; row += 4) {
      for (int input = 0; input < inputs; input += 2) {
        int at = strand(row, input, inputs);
        if (this == VECTOR) {
          VectorPanels.correlateEight(sums, at, y, row * AGENTS, x, input * AGENTS);
        } else {
          for (int one = 0; one < 8; one++) {
            correlateOne(
                sums,
                at + one * STRANDS,
                y,
                (row + one % 4) * AGENTS,
                x,
                (input + one / 4) * AGENTS);
          }
        }
      }
    }
  }

  /** Adds a multiple of the row at {@code from} to that at {@code to}, for a range of agents. */
  public void addRow(float[] out, int to, float[] x, int from, float factor, int first, int end) {
    if (this == VECTOR && end - first == AGENTS) {
      VectorPanels.addRow(out, to, x, from, factor);
      return;
    }
    for (int i = first; i < end; i++) {
      out[to + i] += factor * x[from + i];
    }
  }

  private static int even(int count) {
    return count + count % 2;
  }

  private static void addScaled(float[] sums, float[] x, float weight) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] = Math.fma(x[i], weight, sums[i]);
    }
  }

  private static void correlateOne(
      float[] sums, int at, float[] y, int row, float[] x, int column) {
    for (int i = 0; i < AGENTS; i++) {
      sums[at + i % STRANDS] = Math.fma(x[column + i], y[row + i], sums[at + i % STRANDS]);
    }
  }
}
