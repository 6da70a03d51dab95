package dev.kinetic.core.stored;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kinetic.core.InputException;
import dev.kinetic.core.control.Controller;
import dev.kinetic.core.formula.Language;
import dev.kinetic.core.network.LayerStack;
import dev.kinetic.core.network.Learns;
import dev.kinetic.core.network.Network;
import dev.kinetic.core.network.Scaling;
import dev.kinetic.core.network.Trained;
import dev.kinetic.core.policy.Inputs;
import dev.kinetic.core.policy.Policy;
import dev.kinetic.core.problem.Problem;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A stored network, as {@code data-schemas/network.schema.json} describes it.
 *
 * @param trainedFor the scenario's keys that it holds for, with their values in JSON
 */
public record NetworkFile(Trained network, Map<String, String> trainedFor) implements Serializable {
  /** The file's name in a network's folder. */
  public static final String NAME = "network.json";

  /** A file carries the oldest format that can hold it. */
  private static final int PAIR_FORMAT = 1;

  private static final int POLICY_FORMAT = 2;
  private static final int SCHEDULE_FORMAT = 3;
  private static final ObjectMapper JSON = new ObjectMapper();

  public NetworkFile {
    trainedFor = Collections.unmodifiableMap(new TreeMap<>(trainedFor));
  }

  /**
   * The network as a feedback law of any problem with its shape. A policy's formulas keep the
   * meaning that they had in training, but take the problem's value of a parameter that it has.
   */
  public Controller controller(Problem problem) {
    return network instanceof Policy policy && policy.seesFormulas()
        ? policy.controller(problem, language(problem))
        : network.controller(problem);
  }

  /** The parameters that were uncertain in training, and that a policy sees. */
  public List<String> toldParameters(Problem problem) {
    return network instanceof Policy policy && policy.seesFormulas()
        ? Inputs.formulas(policy.inputs(), language(problem)).parameters().stream()
            .filter(name -> trainedFor.containsKey("uncertain." + name))
            .toList()
        : List.of();
  }

  private Language language(Problem problem) {
    Language then = Problem.language(trainedFor, problem.shape());
    Map<String, Double> parameters = new TreeMap<>(then.parameters());
    parameters.replaceAll(problem.parameters()::getOrDefault);
    return new Language(problem.shape(), parameters, then.named());
  }

  public String toJson() {
    ObjectNode root = JSON.createObjectNode();
    root.put("format", format());
    root.put("learns", network.learns().key());
    trainedFor.forEach(root.putObject("trained_for")::put);
    if (network instanceof Policy policy) {
      PolicyJson.write(root, policy);
    } else {
      ScalingJson.write(root, ((Network) network).scaling());
    }
    LayersJson.write(root.putArray("layers"), network.stack());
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
      if (format > SCHEDULE_FORMAT) {
        throw new InputException(
            "it has format version "
                + format
                + ", and this release reads up to "
                + SCHEDULE_FORMAT);
      }
      Map<String, String> keys = new TreeMap<>();
      root.required("trained_for")
          .properties()
          .forEach(key -> keys.put(key.getKey(), key.getValue().asText()));
      return new NetworkFile(network(root), keys);
    } catch (JsonProcessingException e) {
      throw new InputException(place + " cannot be read: " + e.getOriginalMessage(), e);
    } catch (IllegalArgumentException | InputException e) {
      throw new InputException(place + " cannot be read: " + e.getMessage(), e);
    }
  }

  private int format() {
    if (network instanceof Policy policy) {
      return policy.schedule().size() > 0 || policy.seesFormulas()
          ? SCHEDULE_FORMAT
          : POLICY_FORMAT;
    }
    return PAIR_FORMAT;
  }

  private static Trained network(JsonNode root) {
    Learns learns = Nodes.constant(Learns.class, root.required("learns"));
    if (learns == Learns.POLICY) {
      return PolicyJson.read(root);
    }
    Scaling scaling = ScalingJson.read(root);
    LayerStack stack = LayersJson.read(root.required("layers"), scaling.inputs().size(), false);
    return new Network(learns, scaling, stack);
  }
}
