package dev.kinetic.core.policy;

import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.Panels;
import dev.kinetic.core.network.ReverseLayer;
import java.util.Arrays;

/**
 * A policy's reverse pass: from the cost's derivative by the controls to that by the agents'
 * states, and by the weights. It repeats the forward pass, so it keeps nothing between steps.
 *
 * <p>Where the raw control z is idle, the true derivative by it is zero, and a policy that starts
 * idle would stay so. There the weights follow 2·weight·z + costate instead, which is the
 * derivative wherever the control acts, and leads z to the raw control that is best.
 */
final class PolicyGradient {
  private final PolicyPass pass;
  private final ControlRule rule;
  private final ReverseLayer[] layers;
  private final float[] byOutputs;
  private final double[] bySchedule;
  private final double[] bySeen = new double[Panels.AGENTS];
  private final double[] acting = new double[Panels.AGENTS];
  private final double unit;

  /**
   * Sets up the pass.
   *
   * @param unit about the size of a derivative by an output, so that single precision holds them
   */
  PolicyGradient(PolicyPass pass, Panels panels, double unit) {
    this.pass = pass;
    this.unit = unit;
    rule = pass.policy.rule();
    layers = new ReverseLayer[pass.network.layers.length];
    Arrays.setAll(layers, index -> new ReverseLayer(pass.network.layers[index], panels));
    byOutputs = Panels.panel(pass.policy.stack().outputs());
    bySchedule = new double[pass.policy.schedule().size()];
    Arrays.fill(acting, 1);
  }

  /** Takes new weights, for the forward pass too, and starts their gradient from zero. */
  void load(float[] parameters) {
    pass.load(parameters);
    Arrays.fill(bySchedule, 0);
    for (ReverseLayer layer : layers) {
      layer.load(parameters);
    }
  }

  /**
   * Adds one step to {@code byState}, and to the weights' gradient.
   *
   * @param prices what the cost takes for each agent's |u|²
   */
  void pullBack(
      double[] times,
      double[][] rows,
      int count,
      double[][] byControl,
      double[] prices,
      double[][] byState) {
    for (int from = 0; from < count; from += Panels.AGENTS) {
      int n = Math.min(Panels.AGENTS, count - from);
      float[] outputs = pass.run(times, rows, from, n, true);
      Arrays.fill(byOutputs, 0);
      if (rule.isPlain()) {
        for (int axis = 0; axis < byControl.length; axis++) {
          narrow(byControl[axis], from, n, axis * Panels.AGENTS);
        }
      } else {
        for (int i = 0; i < n; i++) {
          throughRule(outputs, byControl, from, i, prices[from + i]);
        }
      }
      pass.schedule.pullBack(pass.network.inputOf(0), n, byOutputs, bySchedule);
      float[] by = byOutputs;
      for (int index = layers.length - 1; index >= 0; index--) {
        layers[index].run(pass.network.inputOf(index), by);
        by = layers[index].byInput;
      }
      throughInputs(rows, from, n, byState);
    }
  }

  /** The gradient by the weights, over all steps since {@link #load}. */
  double[] byWeights(int parameters) {
    double[] gradient = new double[parameters];
    for (ReverseLayer layer : layers) {
      layer.readGradient(gradient);
    }
    System.arraycopy(bySchedule, 0, gradient, parameters - bySchedule.length, bySchedule.length);
    Arrays.setAll(gradient, index -> unit * gradient[index]);
    return gradient;
  }

  private void narrow(double[] byControl, int from, int n, int to) {
    double factor = rule.gain() / unit;
    for (int i = 0; i < n; i++) {
      byOutputs[to + i] = (float) (factor * byControl[from + i]);
    }
  }

  /** The derivative by one agent's raw control is across·byControl + along·z. */
  private void throughRule(float[] outputs, double[][] byControl, int from, int i, double price) {
    double length = pass.lengths[i];
    double across = 1;
    double along = 2 * price;
    acting[i] = rule.isIdle(length) ? 0 : 1;
    if (!rule.isIdle(length)) {
      double dot = 0;
      for (int axis = 0; axis < byControl.length; axis++) {
        dot += rule.gain() * outputs[axis * Panels.AGENTS + i] * byControl[axis][from + i];
      }
      across = rule.shrinkage(length);
      along = length == 0 ? 0 : (rule.steepness(length) - across) * dot / (length * length);
    }
    for (int axis = 0; axis < byControl.length; axis++) {
      int at = axis * Panels.AGENTS + i;
      double byRaw = across * byControl[axis][from + i] + along * rule.gain() * outputs[at];
      byOutputs[at] = (float) (byRaw * rule.gain() / unit);
    }
  }

  private void throughInputs(double[][] rows, int from, int n, double[][] byState) {
    LayerStack stack = pass.policy.stack();
    ReverseLayer last = layers[layers.length - 1];
    int hidden = stack.fanIn(layers.length - 1) - stack.inputs();
    for (int input = 1; input < stack.inputs(); input++) {
      int column = pass.columns[input];
      if (column < byState.length) {
        Arrays.fill(bySeen, 0);
        addRow(layers[0].byInput, input, n);
        addRow(pass.schedule.byInput, input, n);
        if (stack.hasLinearPath()) {
          addRow(last.byInput, hidden + input, n);
        }
        pass.policy.inputs().get(input).pullBack(rows[column], from, n, bySeen, byState[column]);
      }
    }
  }

  private void addRow(float[] panel, int row, int n) {
    for (int i = 0; i < n; i++) {
      bySeen[i] += unit * acting[i] * panel[row * Panels.AGENTS + i];
    }
  }
}
