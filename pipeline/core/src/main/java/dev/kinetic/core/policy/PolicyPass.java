package dev.kinetic.core.policy;

import dev.kinetic.core.network.ForwardPass;
import dev.kinetic.core.network.Panels;
import dev.kinetic.core.numeric.Columns;
import java.util.Arrays;
import java.util.List;

/**
 * Evaluates a policy, a panel at a time. It allocates nothing, and an agent's control depends on
 * its own entries of the table alone. For use by one thread.
 */
final class PolicyPass {
  final Policy policy;
  final ForwardPass network;

  /** For each input after the time, its column of the {@link Sight}'s table. */
  final int[] columns;

  /** The length of each agent's raw control in the last panel, unless the rule is plain. */
  final double[] lengths = new double[Panels.AGENTS];

  final SchedulePass schedule;
  private final float[] input;

  PolicyPass(Policy policy, int[] columns, Panels panels) {
    this.policy = policy;
    this.columns = columns;
    network = new ForwardPass(policy.stack(), panels);
    input = network.input;
    schedule = new SchedulePass(policy, panels);
    load(policy.parameters());
  }

  void load(float[] parameters) {
    network.load(parameters);
    schedule.load(parameters);
  }

  /** Writes the controls of the first {@code count} agents. */
  void control(double[] times, double[][] rows, int count, double[][] u) {
    for (int from = 0; from < count; from += Panels.AGENTS) {
      int n = Math.min(Panels.AGENTS, count - from);
      float[] outputs = run(times, rows, from, n, false);
      for (int axis = 0; axis < u.length; axis++) {
        widen(u[axis], from, outputs, axis * Panels.AGENTS, policy.rule().gain(), n);
      }
      if (!policy.rule().isPlain()) {
        shrink(u, from, n);
      }
    }
  }

  /** Takes n agents through the layers, and returns the panel of their outputs. */
  float[] run(double[] times, double[][] rows, int from, int n, boolean withSlopes) {
    List<PolicyInput> inputs = policy.inputs();
    inputs.get(0).encode(times, from, n, input, 0);
    for (int i = 0; i < n; i++) {
      input[i] = input[i] < -1 ? -1 : input[i] > 1 ? 1 : input[i];
    }
    for (int index = 1; index < columns.length; index++) {
      inputs.get(index).encode(rows[columns[index]], from, n, input, index);
    }
    float[] outputs = network.run(withSlopes);
    schedule.add(input, n, outputs);
    if (!policy.rule().isPlain()) {
      measure(outputs, n);
    }
    return outputs;
  }

  private void measure(float[] outputs, int n) {
    Arrays.fill(lengths, 0);
    for (int axis = 0; axis < policy.stack().outputs(); axis++) {
      for (int i = 0; i < n; i++) {
        double raw = policy.rule().gain() * outputs[axis * Panels.AGENTS + i];
        lengths[i] += raw * raw;
      }
    }
    Columns.squareRoot(lengths, n);
  }

  private void shrink(double[][] u, int from, int n) {
    for (int i = 0; i < n; i++) {
      double shrinkage = policy.rule().shrinkage(lengths[i]);
      for (double[] axis : u) {
        axis[from + i] = shrinkage == 0 ? 0 : shrinkage * axis[from + i];
      }
    }
  }

  private static void widen(double[] out, int to, float[] x, int from, double factor, int n) {
    for (int i = 0; i < n; i++) {
      out[to + i] = factor * x[from + i];
    }
  }
}
