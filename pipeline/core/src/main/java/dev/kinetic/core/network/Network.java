package dev.kinetic.core.network;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.problem.Problem;
import java.util.List;

/** A network that stands in for the exact controller of a pair. */
public record Network(Learns learns, Scaling scaling, LayerStack stack) implements Trained {
  public Network {
    if (stack.hasLinearPath() || !learns.needsSamples()) {
      throw new InputException("only a policy has a linear path, and it has no time scale");
    }
    if (scaling.inputs().size() != stack.inputs() || scaling.outputs().size() != stack.outputs()) {
      throw new InputException("the network's scaling does not fit its layers");
    }
  }

  @Override
  public Controller controller(Problem problem) {
    return controller(problem.model());
  }

  /** It needs no more of a problem than the pair's law. */
  public Controller controller(Model model) {
    PairEncoding encoding = PairEncoding.of(learns, model);
    List<String> inputs = scaling.inputs().stream().map(Scaling.Input::name).toList();
    List<String> outputs = scaling.outputs().stream().map(Scaling.Output::name).toList();
    if (!inputs.equals(encoding.inputNames()) || !outputs.equals(encoding.outputNames())) {
      throw new InputException(
          ("the network's inputs and outputs are not those of the model " + model.name())
              + (encoding instanceof GainEncoding
                  ? ": it maps %s to %s, and this model and cost need %s to %s"
                      .formatted(inputs, outputs, encoding.inputNames(), encoding.outputNames())
                  : ""));
    }
    if (encoding instanceof GainEncoding gains && model instanceof IsotropicModel isotropic) {
      return Controllers.linearFeedback(isotropic, new LearnedGains(this, gains));
    }
    return new StateController(this, model);
  }
}
