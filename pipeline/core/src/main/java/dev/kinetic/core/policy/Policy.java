package dev.kinetic.core.policy;

import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.formula.Language;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.Trained;
import dev.kinetic.core.problem.Problem;
import java.util.Arrays;
import java.util.List;

/**
 * A network u(t, what the agent sees). It never looks at the partner. A time outside its horizon
 * counts as the nearer end.
 *
 * @param inputs the time first, and then columns of the agent's row and formulas
 */
public record Policy(
    List<PolicyInput> inputs, LayerStack stack, GainSchedule schedule, ControlRule rule)
    implements Trained {
  public Policy {
    inputs = List.copyOf(inputs);
    if (inputs.isEmpty()
        || inputs.size() != stack.inputs()
        || inputs.stream().filter(PolicyInput::isTime).count() != 1
        || !inputs.get(0).isTime()) {
      throw new InputException("a policy's inputs must start with the time, and fit its layers");
    }
    long rows = stack.outputs() + inputs.stream().filter(PolicyInput::hasAxis).count();
    if (inputs.stream().anyMatch(input -> input.axis() >= stack.outputs())
        || (schedule.size() > 0 && schedule.rowCount() != rows)) {
      throw new InputException("the policy's schedule does not fit its inputs and outputs");
    }
  }

  @Override
  public Learns learns() {
    return Learns.POLICY;
  }

  @Override
  public Controller controller(Problem problem) {
    return controller(problem, problem.language());
  }

  /** The same, with its formulas read in another language than the problem's own. */
  public Controller controller(Problem problem, Language language) {
    if (stack.outputs() != problem.shape().dimension()) {
      throw new InputException(
          "the policy's outputs are not those of the model " + problem.model().name());
    }
    return new PolicyController(this, Sight.of(inputs, language));
  }

  public boolean seesFormulas() {
    return inputs.stream().anyMatch(PolicyInput::isFormula);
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
}
