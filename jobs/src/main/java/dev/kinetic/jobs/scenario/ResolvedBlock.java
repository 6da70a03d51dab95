package dev.kinetic.jobs.scenario;

import static java.util.stream.Collectors.joining;

import com.typesafe.config.ConfigUtil;
import dev.kinetic.core.numeric.Interval;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The values that a block's keys came to, which are spelt in one way however they were typed. */
final class ResolvedBlock {
  private static final int LONGEST_PLAIN_NUMBER = 15;

  private final Map<String, Object> values = new TreeMap<>();

  void put(String key, Object value) {
    values.put(key, value);
  }

  /** Each dotted path with its value in JSON. A list is one value. */
  Map<String, String> flatten() {
    Map<String, String> flat = new TreeMap<>();
    values.forEach(
        (key, value) -> {
          if (value instanceof ResolvedBlock inner) {
            inner.flatten().forEach((path, json) -> flat.put(key + "." + path, json));
          } else {
            flat.put(key, json(value));
          }
        });
    return flat;
  }

  static String json(Object value) {
    if (value instanceof ResolvedBlock block) {
      return block.values.entrySet().stream()
          .map(entry -> json(entry.getKey()) + ":" + json(entry.getValue()))
          .collect(joining(",", "{", "}"));
    } else if (value instanceof List<?> list) {
      return list.stream().map(ResolvedBlock::json).collect(joining(",", "[", "]"));
    } else if (value instanceof Interval range) {
      return json(List.of(range.lower(), range.upper()));
    } else if (value instanceof Double number) {
      return shortest(number);
    } else if (value instanceof Number || value instanceof Boolean) {
      return value.toString();
    }
    return ConfigUtil.quoteString(value.toString());
  }

  /** The digits of Double.toString differ between Java releases, and manifests must not. */
  private static String shortest(double number) {
    BigDecimal exact = new BigDecimal(number);
    for (int digits = 1; ; digits++) {
      BigDecimal rounded = exact.round(new MathContext(digits)).stripTrailingZeros();
      if (rounded.doubleValue() == number) {
        boolean whole = rounded.scale() < 0 && rounded.scale() > -LONGEST_PLAIN_NUMBER;
        return whole ? rounded.toPlainString() : rounded.toString();
      }
    }
  }
}
