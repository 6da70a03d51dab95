package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.Panels;
import dev.kinetic.core.network.Trained;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A network u(t, own state, own traits). It never looks at the partner. A time outside its horizon
 * counts as the nearer end.
 *
 * @param inputs the time first, and then what it sees of an agent's row
 */
public record Policy(
    List<PolicyInput> inputs, LayerStack stack, GainSchedule schedule, ControlRule rule)
    implements Trained, Controller {
  public Policy {
    inputs = List.copyOf(inputs);
    if (inputs.isEmpty()
        || inputs.size() != stack.inputs()
        || !inputs.get(0).source().equals(PolicyInput.TIME)) {
      throw new InputException("a policy's inputs must start with the time, and fit its layers");
    }
  }

  @Override
  public Learns learns() {
    return Learns.POLICY;
  }

  @Override
  public Controller controller(Model model) {
    if (stack.outputs() != model.shape().dimension()) {
      throw new InputException("the policy's outputs are not those of the model " + model.name());
    }
    return this;
  }

  /** A copy of all that training changes: the layers' weights, and then the schedule's. */
  public float[] parameters() {
    float[] layers = stack.parameters();
    float[] all = Arrays.copyOf(layers, layers.length + schedule.size());
    System.arraycopy(schedule.coefficients(), 0, all, layers.length, schedule.size());
    return all;
  }

  /** The same policy with other {@link #parameters}. */
  public Policy with(float[] parameters) {
    int layers = parameters.length - schedule.size();
    float[] coefficients = Arrays.copyOfRange(parameters, layers, parameters.length);
    return new Policy(
        inputs,
        stack.with(Arrays.copyOf(parameters, layers)),
        new GainSchedule(schedule.degree(), coefficients),
        rule);
  }

  @Override
  public Kernel newKernel() {
    return new Kernel() {
      private @Nullable PolicyPass pass;

      @Override
      public void control(PairBatch pairs) {
        if (pass == null) {
          pass = new PolicyPass(Policy.this, pairs.shape, Panels.fastest());
        }
        pass.control(pairs.time, pairs.a, pairs.size, pairs.controlA);
        pass.control(pairs.time, pairs.b, pairs.size, pairs.controlB);
      }

      @Override
      public boolean seesPartner() {
        return false;
      }
    };
  }
}
