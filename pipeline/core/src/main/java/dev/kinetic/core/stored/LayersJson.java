package dev.kinetic.core.stored;

import static dev.kinetic.core.stored.Nodes.constant;
import static dev.kinetic.core.stored.Nodes.each;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kinetic.core.InputException;
import dev.kinetic.core.network.Activation;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;

/** The field {@code layers} of a stored network. */
final class LayersJson {
  private LayersJson() {}

  static void write(ArrayNode layers, LayerStack stack) {
    FloatBuffer parameters = FloatBuffer.wrap(stack.parameters());
    for (int index = 0; index < stack.layers().size(); index++) {
      Layer layer = stack.layers().get(index);
      ObjectNode node = layers.addObject();
      node.put("type", layer instanceof Layer.Lstm ? "lstm" : "dense").put("units", layer.units());
      node.put("activation", layer.activation().key());
      if (layer instanceof Layer.Lstm cell) {
        node.put("gate", cell.gate().key());
      }
      ArrayNode weights = node.putArray("weights");
      for (int sum = 0; sum < layer.sums(); sum++) {
        take(parameters, stack.fanIn(index), weights.addArray());
      }
      take(parameters, layer.sums(), node.putArray("biases"));
    }
  }

  /** As doubles, whose text every reader turns back into the same float. */
  private static void take(FloatBuffer from, int count, ArrayNode to) {
    for (int i = 0; i < count; i++) {
      to.add((double) from.get());
    }
  }

  static LayerStack read(JsonNode nodes, int inputs, boolean linearPath) {
    List<Double> values = new ArrayList<>();
    List<Layer> layers = each(nodes, LayersJson::layer);
    for (int index = 0; index < layers.size(); index++) {
      JsonNode node = nodes.required(index);
      Layer layer = layers.get(index);
      int width = LayerStack.fanIn(index, inputs, layers, linearPath);
      for (JsonNode row : sized(node.required("weights"), layer.sums(), layer)) {
        values.addAll(each(sized(row, width, layer), Nodes::number));
      }
      values.addAll(each(sized(node.required("biases"), layer.sums(), layer), Nodes::number));
    }
    float[] parameters = new float[values.size()];
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = values.get(i).floatValue();
    }
    return new LayerStack(inputs, layers, linearPath, parameters);
  }

  private static JsonNode sized(JsonNode array, int size, Layer layer) {
    if (array.size() != size) {
      throw new InputException(
          "a list of the layer " + layer + " has " + array.size() + " entries, not " + size);
    }
    return array;
  }

  private static Layer layer(JsonNode node) {
    int units = node.required("units").asInt();
    Activation activation = constant(Activation.class, node.required("activation"));
    return switch (node.required("type").asText()) {
      case "dense" -> new Layer.Dense(units, activation);
      case "lstm" ->
          new Layer.Lstm(units, activation, constant(Activation.class, node.required("gate")));
      default -> throw new InputException("there is no layer type " + node.get("type"));
    };
  }
}
