package dev.kinetic.core.policy;

import dev.kinetic.core.network.Panels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A {@link GainSchedule} on a panel of agents, forwards and backwards. For use by one thread. */
final class SchedulePass {
  /** The derivative by each input, as a panel. */
  final float[] byInput;

  private final Panels panels;
  private final GainSchedule layout;
  private final int dimension;

  /** By row: the output that it adds to, and the input that it multiplies, or 0 for an offset. */
  private final int[] outputs;

  private final int[] inputs;

  private final float[] coefficients;

  /** The Chebyshev polynomials and each row's value, at the time that was seen last. */
  private final double[] polynomials;

  private final float[] values;
  private float time = Float.NaN;

  SchedulePass(Policy policy, Panels panels) {
    this.panels = panels;
    layout = policy.schedule();
    dimension = policy.stack().outputs();
    int rows = layout.rowCount();
    List<PolicyInput> seen = policy.inputs();
    IntStream withAxis = IntStream.range(0, seen.size()).filter(one -> seen.get(one).hasAxis());
    inputs = IntStream.concat(Arrays.stream(new int[dimension]), withAxis).toArray();
    outputs = new int[inputs.length];
    Arrays.setAll(outputs, row -> row < dimension ? row : seen.get(inputs[row]).axis());
    coefficients = new float[layout.size()];
    polynomials = new double[layout.degree() + 1];
    values = new float[rows];
    byInput = Panels.panel(seen.size());
  }

  /** Takes the coefficients from the end of a policy's parameters. */
  void load(float[] parameters) {
    int size = coefficients.length;
    System.arraycopy(parameters, parameters.length - size, coefficients, 0, size);
    time = Float.NaN;
  }

  /** Adds the law to a panel of outputs. The panel of inputs has the time in its first row. */
  void add(float[] seen, int n, float[] out) {
    for (int from = 0, to; from < n && values.length > 0; from = to) {
      to = moveTo(seen, from, n);
      for (int row = 0; row < values.length; row++) {
        int at = outputs[row] * Panels.AGENTS;
        if (row < dimension) {
          addOffset(out, at + from, at + to, values[row]);
        } else {
          panels.addRow(out, at, seen, inputs[row] * Panels.AGENTS, values[row], from, to);
        }
      }
    }
  }

  /** Follows {@link #add}. It sets {@link #byInput}, and adds to the coefficients' gradient. */
  void pullBack(float[] seen, int n, float[] byOutputs, double[] gradient) {
    Arrays.fill(byInput, 0);
    for (int from = 0, to; from < n && values.length > 0; from = to) {
      to = moveTo(seen, from, n);
      for (int row = 0; row < values.length; row++) {
        int at = outputs[row] * Panels.AGENTS;
        int input = inputs[row] * Panels.AGENTS;
        float sum = 0;
        for (int i = from; i < to; i++) {
          sum += row < dimension ? byOutputs[at + i] : byOutputs[at + i] * seen[input + i];
        }
        for (int term = 0; term < polynomials.length; term++) {
          gradient[layout.place(row, term)] += sum * polynomials[term];
        }
        if (row >= dimension) {
          panels.addRow(byInput, input, byOutputs, at, values[row], from, to);
        }
      }
    }
  }

  /** Takes the time of one agent, and returns the first agent after it that has another. */
  private int moveTo(float[] times, int from, int n) {
    int to = from + 1;
    while (to < n && times[to] == times[from]) {
      to++;
    }
    moveTo(times[from]);
    return to;
  }

  private void moveTo(float now) {
    if (now == time) {
      return;
    }
    time = now;
    for (int term = 0; term < polynomials.length; term++) {
      polynomials[term] =
          term == 0 ? 1 : term == 1 ? now : 2 * now * polynomials[term - 1] - polynomials[term - 2];
    }
    for (int row = 0; row < values.length; row++) {
      double sum = 0;
      for (int term = 0; term < polynomials.length; term++) {
        sum += coefficients[layout.place(row, term)] * polynomials[term];
      }
      values[row] = (float) sum;
    }
  }

  private static void addOffset(float[] out, int from, int to, float offset) {
    for (int i = from; i < to; i++) {
      out[i] += offset;
    }
  }
}
