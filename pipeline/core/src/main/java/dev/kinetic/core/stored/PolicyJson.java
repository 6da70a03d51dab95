package dev.kinetic.core.stored;

import static dev.kinetic.core.stored.Nodes.each;
import static dev.kinetic.core.stored.Nodes.number;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kinetic.core.InputException;
import dev.kinetic.core.policy.ControlRule;
import dev.kinetic.core.policy.GainSchedule;
import dev.kinetic.core.policy.Policy;
import dev.kinetic.core.policy.PolicyInput;
import java.util.List;

/** The fields that stand between an agent and the layers of a stored policy. */
final class PolicyJson {
  private PolicyJson() {}

  static void write(ObjectNode root, Policy policy) {
    ArrayNode inputs = root.putArray("inputs");
    for (PolicyInput input : policy.inputs()) {
      ObjectNode node =
          inputs.addObject().put(input.isFormula() ? "formula" : "name", input.source());
      if (input.isFormula() && input.hasAxis()) {
        node.put("axis", input.axis() + 1);
      }
      node.put("mean", input.mean()).put("factor", input.factor());
      if (input.period() != 0) {
        node.put("period", input.period()).put("phase", input.phase());
      }
    }
    if (policy.schedule().size() > 0) {
      ArrayNode rows = root.putArray("schedule");
      policy.schedule().rows().forEach(row -> row.forEach(rows.addArray()::add));
    }
    ControlRule rule = policy.rule();
    ObjectNode control = root.putObject("control");
    control.put("gain", rule.gain()).put("threshold", rule.threshold());
    if (Double.isFinite(rule.limit())) {
      control.put("limit", rule.limit());
    }
  }

  static Policy read(JsonNode root) {
    List<PolicyInput> inputs = each(root.required("inputs"), PolicyJson::input);
    JsonNode control = root.required("control");
    return new Policy(
        inputs,
        LayersJson.read(root.required("layers"), inputs.size(), true),
        root.has("schedule")
            ? GainSchedule.of(each(root.get("schedule"), row -> each(row, Nodes::number)))
            : GainSchedule.NONE,
        new ControlRule(
            number(control.required("gain")),
            number(control.required("threshold")),
            control.has("limit") ? number(control.required("limit")) : Double.POSITIVE_INFINITY));
  }

  private static PolicyInput input(JsonNode node) {
    PolicyInput input =
        node.has("formula")
            ? PolicyInput.formula(node.get("formula").asText(), axis(node))
            : PolicyInput.column(node.required("name").asText());
    if (node.has("period")) {
      input = input.asWave(number(node.required("period")), number(node.required("phase")));
    }
    return input.scaled(number(node.required("mean")), number(node.required("factor")));
  }

  private static int axis(JsonNode input) {
    JsonNode axis = input.get("axis");
    if (axis != null && !(axis.isInt() && axis.asInt() >= 1)) {
      throw new InputException("an input's axis counts from 1, and cannot be " + axis);
    }
    return axis == null ? PolicyInput.NO_AXIS : axis.asInt() - 1;
  }
}
