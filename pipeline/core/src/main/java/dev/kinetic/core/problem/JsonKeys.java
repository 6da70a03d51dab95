package dev.kinetic.core.problem;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Dotted paths with their values in JSON. */
record JsonKeys(Map<String, String> values) {
  /** A mapper takes 0.2 s to load, which a model without keys should not wait for. */
  private static final class Json {
    static final ObjectMapper MAPPER = new ObjectMapper();
  }

  boolean has(String key) {
    return values.containsKey(key);
  }

  JsonNode value(String key) {
    String json = values.get(key);
    if (json == null) {
      throw new KeyException(key, "is missing");
    }
    try {
      return Json.MAPPER.readTree(json);
    } catch (JsonProcessingException e) {
      throw new KeyException(key, "is not JSON: " + json);
    }
  }

  String text(String key) {
    return value(key).asText();
  }

  double number(String key) {
    return number(key, value(key));
  }

  static double number(String key, JsonNode value) {
    if (!value.isNumber()) {
      throw new KeyException(key, "must be a number, not " + value);
    }
    return value.asDouble();
  }

  /** One entry an axis, from a list of that length or from one entry for all. */
  static List<JsonNode> perAxis(String key, JsonNode value, boolean isList, int dimension) {
    if (isList && value.size() != dimension && value.size() != 1) {
      throw new KeyException(
          key, "has " + value.size() + " values, but the dimension is " + dimension);
    }
    return IntStream.range(0, dimension)
        .mapToObj(axis -> isList ? value.get(axis % value.size()) : value)
        .toList();
  }

  List<JsonNode> perAxis(String key, int dimension) {
    JsonNode value = value(key);
    return perAxis(key, value, value.isArray(), dimension);
  }

  /** The names in a block, in alphabetical order. */
  List<String> namesIn(String block) {
    return values.keySet().stream()
        .filter(key -> key.startsWith(block + "."))
        .map(key -> key.substring(block.length() + 1))
        .sorted()
        .toList();
  }

  SortedMap<String, Double> numbersIn(String block) {
    SortedMap<String, Double> numbers = new TreeMap<>();
    namesIn(block).forEach(name -> numbers.put(name, number(block + "." + name)));
    return Collections.unmodifiableSortedMap(numbers);
  }
}
