package dev.kinetic.core.stored;

import static dev.kinetic.core.stored.Nodes.each;
import static dev.kinetic.core.stored.Nodes.number;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kinetic.core.network.Scaling;
import dev.kinetic.core.network.TimeScale;
import dev.kinetic.core.numeric.Interval;

/** The fields that stand between a pair and the layers of a stored network. */
final class ScalingJson {
  private ScalingJson() {}

  static void write(ObjectNode root, Scaling scaling) {
    ArrayNode inputs = root.putArray("inputs");
    for (Scaling.Input input : scaling.inputs()) {
      ObjectNode node = inputs.addObject().put("name", input.name());
      putRange(node.put("mean", input.mean()).put("factor", input.factor()), input.range());
    }
    ArrayNode outputs = root.putArray("outputs");
    for (Scaling.Output output : scaling.outputs()) {
      ObjectNode node = outputs.addObject().put("name", output.name());
      node.put("mean", output.mean()).put("deviation", output.deviation());
    }
    ObjectNode time = root.putObject("time_scale");
    putRange(time, scaling.time().range());
    scaling.time().coefficients().forEach(time.putArray("coefficients")::add);
  }

  static Scaling read(JsonNode root) {
    JsonNode time = root.required("time_scale");
    return new Scaling(
        each(
            root.required("inputs"),
            node ->
                new Scaling.Input(
                    node.required("name").asText(),
                    number(node.required("mean")),
                    number(node.required("factor")),
                    range(node))),
        each(
            root.required("outputs"),
            node ->
                new Scaling.Output(
                    node.required("name").asText(),
                    number(node.required("mean")),
                    number(node.required("deviation")))),
        new TimeScale(range(time), each(time.required("coefficients"), Nodes::number)));
  }

  private static void putRange(ObjectNode node, Interval range) {
    node.put("lower", range.lower()).put("upper", range.upper());
  }

  private static Interval range(JsonNode node) {
    return new Interval(number(node.required("lower")), number(node.required("upper")));
  }
}
