package dev.kinetic.spark.networks;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kinetic.core.InputException;
import dev.kinetic.core.formula.Formulas;
import dev.kinetic.core.model.Cost;
import dev.kinetic.core.model.Model;
import dev.kinetic.core.model.Models;
import dev.kinetic.core.model.Shape;
import dev.kinetic.spark.settings.ResolvedKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Rebuilds a stored network's model from the resolved keys that its file records. */
final class TrainedFor {
  private static final String PARAMETERS = "model.parameters.";
  private static final ObjectMapper JSON = new ObjectMapper();

  private TrainedFor() {}

  static Model model(ResolvedKeys keys) {
    String name = value(keys, "model.name").asText();
    int dimension = value(keys, "model.dimension").asInt();
    List<Double> target = new ArrayList<>();
    value(keys, "cost.target").forEach(coordinate -> target.add(coordinate.asDouble()));
    Cost cost = new Cost(target, value(keys, "cost.control-weight").asDouble());
    Map<String, Double> parameters = new TreeMap<>();
    for (String key : keys.values().keySet()) {
      if (key.startsWith(PARAMETERS)) {
        parameters.put(key.substring(PARAMETERS.length()), value(keys, key).asDouble());
      }
    }
    return switch (name) {
      case Models.SZNAJD -> Models.sznajd(dimension, cost, parameters);
      case Models.CUCKER_SMALE -> Models.cuckerSmale(dimension, cost, parameters);
      case Models.QUASI_MORSE -> Models.quasiMorse(dimension, cost, parameters);
      case Formulas.MODEL_NAME -> {
        Map<String, String> formulas = new TreeMap<>();
        Formulas.TERMS.forEach(term -> formulas.put(term, value(keys, "model." + term).asText()));
        Shape shape = new Shape(value(keys, "model.order").asInt(), dimension);
        yield Formulas.model(shape, cost, formulas, parameters);
      }
      default -> Models.dense(name, dimension, cost, parameters);
    };
  }

  private static JsonNode value(ResolvedKeys keys, String key) {
    String json = keys.values().get(key);
    if (json == null) {
      throw new InputException("the network's trained_for lacks " + key);
    }
    try {
      return JSON.readTree(json);
    } catch (JsonProcessingException e) {
      throw new InputException("the network's trained_for has no valid " + key, e);
    }
  }
}
