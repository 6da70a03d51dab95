package dev.kinetic.core.network;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.control.Controllers;
import dev.kinetic.core.model.IsotropicModel;
import dev.kinetic.core.model.Model;
import java.io.Serializable;
import java.util.List;

/** A trained network. It needs no native library, and gives the same bits on every processor. */
public record Network(Learns learns, Scaling scaling, LayerStack stack) implements Serializable {
  public Network {
    if (scaling.inputs().size() != stack.inputs() || scaling.outputs().size() != stack.outputs()) {
      throw new InputException("the network's scaling does not fit its layers");
    }
  }

  /** The feedback law that this network gives for the model on which it was trained. */
  public Controller controller(Model model) {
    PairEncoding encoding = PairEncoding.of(learns, model);
    List<String> inputs = scaling.inputs().stream().map(Scaling.Input::name).toList();
    List<String> outputs = scaling.outputs().stream().map(Scaling.Output::name).toList();
    if (!inputs.equals(encoding.inputNames()) || !outputs.equals(encoding.outputNames())) {
      throw new InputException(
          "the network's inputs and outputs are not those of the model " + model.name());
    }
    if (encoding instanceof GainEncoding gains && model instanceof IsotropicModel isotropic) {
      return Controllers.linearFeedback(isotropic, new LearnedGains(this, gains));
    }
    return new StateController(this, model);
  }
}
