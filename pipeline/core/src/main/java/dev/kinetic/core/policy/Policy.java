package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.PairBatch;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.Trained;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A network u(t, own state, own traits). It never looks at the partner. A time outside its horizon
 * counts as the nearer end.
 *
 * @param inputs the time first, and then what it sees of an agent's row
 */
public record Policy(List<PolicyInput> inputs, LayerStack stack, ControlRule rule)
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

  /** The same policy with other weights. */
  public Policy with(float[] parameters) {
    return new Policy(inputs, stack.with(parameters), rule);
  }

  @Override
  public Kernel newKernel() {
    return new Kernel() {
      private @Nullable PolicyPass pass;

      @Override
      public void control(PairBatch pairs) {
        if (pass == null) {
          pass = new PolicyPass(Policy.this, pairs.shape, Tiles.fastest());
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
