package dev.kinetic.spark.networks;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kinetic.core.InputException;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.network.Activation;
import dev.kinetic.core.network.Layer;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.Network;
import dev.kinetic.core.network.Scaling;
import dev.kinetic.core.network.TimeScale;
import dev.kinetic.core.numeric.Interval;
import dev.kinetic.spark.settings.ResolvedKeys;
import dev.kinetic.spark.store.Storage;
import java.io.Serializable;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.hadoop.fs.Path;

/**
 * A stored network, as {@code data-schemas/network.schema.json} describes it.
 *
 * @param trainedFor the scenario's keys under {@code model} and {@code cost}
 */
public record NetworkFile(Network network, ResolvedKeys trainedFor) implements Serializable {
  private static final String NAME = "network.json";
  private static final int FORMAT = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * The model and cost that the network was trained for. A Java model must be on the class path.
   */
  public Model model() {
    return TrainedFor.model(trainedFor);
  }

  public void write(Storage storage, Path folder) {
    storage.write(new Path(folder, NAME), toJson().getBytes(StandardCharsets.UTF_8));
  }

  public static NetworkFile read(Storage storage, Path folder) {
    Path file = new Path(folder, NAME);
    return parse(new String(storage.read(file), StandardCharsets.UTF_8), Storage.show(file));
  }

  public String toJson() {
    ObjectNode root = JSON.createObjectNode().put("format", FORMAT);
    root.put("learns", network.learns().key());
    trainedFor.values().forEach(root.putObject("trained_for")::put);
    Scaling scaling = network.scaling();
    ArrayNode inputs = root.putArray("inputs");
    for (Scaling.Input input : scaling.inputs()) {
      ObjectNode node = inputs.addObject().put("name", input.name());
      putRange(node.put("mean", input.mean()).put("factor", input.factor()), input.range());
    }
    root.set("outputs", JSON.valueToTree(scaling.outputs()));
    ObjectNode time = root.putObject("time_scale");
    putRange(time, scaling.time().range());
    scaling.time().coefficients().forEach(time.putArray("coefficients")::add);
    putLayers(root.putArray("layers"), network.stack());
    return root.toString();
  }

  /**
   * Reads a network.
   *
   * @param place what messages call the text
   */
  public static NetworkFile parse(String json, String place) {
    try {
      JsonNode root = JSON.readTree(json);
      int format = root.required("format").asInt();
      if (format > FORMAT) {
        throw new InputException(
            "it has format version " + format + ", and this release reads up to " + FORMAT);
      }
      Map<String, String> keys = new TreeMap<>();
      root.required("trained_for")
          .properties()
          .forEach(key -> keys.put(key.getKey(), key.getValue().asText()));
      Scaling scaling = readScaling(root);
      LayerStack stack = readLayers(root.required("layers"), scaling.inputs().size());
      Learns learns = constant(Learns.class, root.required("learns"));
      return new NetworkFile(new Network(learns, scaling, stack), new ResolvedKeys(keys));
    } catch (JsonProcessingException e) {
      throw new InputException(place + " cannot be read: " + e.getOriginalMessage(), e);
    } catch (IllegalArgumentException | InputException e) {
      throw new InputException(place + " cannot be read: " + e.getMessage(), e);
    }
  }

  private static void putRange(ObjectNode node, Interval range) {
    node.put("lower", range.lower()).put("upper", range.upper());
  }

  private static void putLayers(ArrayNode layers, LayerStack stack) {
    FloatBuffer parameters = FloatBuffer.wrap(stack.parameters());
    int width = stack.inputs();
    for (Layer layer : stack.layers()) {
      ObjectNode node = layers.addObject();
      node.put("type", layer instanceof Layer.Lstm ? "lstm" : "dense").put("units", layer.units());
      node.put("activation", layer.activation().key());
      if (layer instanceof Layer.Lstm cell) {
        node.put("gate", cell.gate().key());
      }
      ArrayNode weights = node.putArray("weights");
      for (int sum = 0; sum < layer.sums(); sum++) {
        take(parameters, width, weights.addArray());
      }
      take(parameters, layer.sums(), node.putArray("biases"));
      width = layer.units();
    }
  }

  /** As doubles, whose text every reader turns back into the same float. */
  private static void take(FloatBuffer from, int count, ArrayNode to) {
    for (int i = 0; i < count; i++) {
      to.add((double) from.get());
    }
  }

  private static Scaling readScaling(JsonNode root) {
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
        new TimeScale(range(time), each(time.required("coefficients"), NetworkFile::number)));
  }

  private static LayerStack readLayers(JsonNode nodes, int inputs) {
    List<Double> values = new ArrayList<>();
    int width = inputs;
    for (JsonNode node : nodes) {
      Layer layer = layer(node);
      for (JsonNode row : sized(node.required("weights"), layer.sums(), layer)) {
        values.addAll(each(sized(row, width, layer), NetworkFile::number));
      }
      values.addAll(each(sized(node.required("biases"), layer.sums(), layer), NetworkFile::number));
      width = layer.units();
    }
    float[] parameters = new float[values.size()];
    for (int i = 0; i < parameters.length; i++) {
      parameters[i] = values.get(i).floatValue();
    }
    return new LayerStack(inputs, each(nodes, NetworkFile::layer), parameters);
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

  private static Interval range(JsonNode node) {
    return new Interval(number(node.required("lower")), number(node.required("upper")));
  }

  private static double number(JsonNode node) {
    if (!node.isNumber() || !Double.isFinite(node.doubleValue())) {
      throw new InputException(node + " is not a finite number");
    }
    return node.doubleValue();
  }

  private static <E extends Enum<E>> E constant(Class<E> type, JsonNode word) {
    return Enum.valueOf(type, word.asText().toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  private static <T> List<T> each(JsonNode array, Function<JsonNode, T> read) {
    List<T> items = new ArrayList<>();
    array.forEach(item -> items.add(read.apply(item)));
    return items;
  }
}
