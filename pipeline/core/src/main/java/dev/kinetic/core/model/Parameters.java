package dev.kinetic.core.model;

import dev.kinetic.core.InputException;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/** A model's default parameters with the user's values laid over them, checked. */
final class Parameters {
  private final String model;
  private final SortedMap<String, Double> values;

  Parameters(String model, Map<String, Double> defaults, Map<String, Double> given) {
    this.model = model;
    values = new TreeMap<>(defaults);
    new TreeMap<>(given).forEach(this::override);
  }

  double get(String name) {
    return Objects.requireNonNull(values.get(name), name);
  }

  double positive(String name) {
    if (get(name) <= 0) {
      throw outOfRange(name, "positive", get(name));
    }
    return get(name);
  }

  Map<String, Double> asMap() {
    return Collections.unmodifiableMap(values);
  }

  private void override(String name, double value) {
    if (!values.containsKey(name)) {
      String known = values.isEmpty() ? "none" : String.join(", ", values.keySet());
      throw new InputException(
          "the model " + model + " has no parameter '" + name + "'; it has " + known);
    }
    if (!Double.isFinite(value)) {
      throw outOfRange(name, "finite", value);
    }
    values.put(name, value);
  }

  private InputException outOfRange(String name, String wanted, double value) {
    return new InputException(
        "the parameter " + name + " of " + model + " must be " + wanted + ", not " + value);
  }
}
